// The calculation report. Everything in `data` is plain text or an SVG picture.
// In symbols and formulas, and nowhere else, a subscript is written f_{ck}.
#let data = json(bytes(sys.inputs.data))
#let alarm = rgb("#c00000")
#let quiet = luma(95)
#let rule = 0.3pt + luma(190)
#let picture(svg) = image(bytes(svg), format: "svg")
#let verdict(passes, figure) = if passes [#figure] else { text(fill: alarm, weight: "bold")[#figure FAILS] }
#let banner(words) = block(fill: alarm, inset: 6pt, width: 100%, below: 5pt, text(fill: white, weight: "bold", size: 11pt, words))
// No line may break between a minus sign and the axis or the case that follows it.
#let unbroken(words) = if words.contains(regex("(^| )-[^ ]")) {
  words.split(" ").map(word => if word.starts-with("-") { box(word) } else { word }).join(" ")
} else { words }
#let facts(pairs, indent: 17mm, gap: 4.5pt) = grid(
  columns: (indent, 1fr), row-gutter: gap,
  ..pairs.map(((name, words)) => (text(fill: quiet, name), unbroken(words))).flatten(),
)
#let listing(title, items) = if items.len() > 0 {
  heading(level: 2, outlined: false, title)
  enum(spacing: 3.5pt, ..items.map(item => item.replace("`", "'")))
}
#let head(..names) = table.header(..names.pos().map(name => table.cell(fill: luma(235), strong(name))))
#let cut(words, most) = words.clusters().slice(0, calc.min(most, words.clusters().len())).join(default: "")
#let title-of(key) = data.titles.at(key, default: "")

#set document(title: data.project + ": foundation calculations", date: none)
#set text(font: ("Open Sans", "Libertinus Serif"), size: 7.5pt, ligatures: false)
#set par(leading: 0.5em)
#set sub(typographic: false, size: 0.75em, baseline: 0.2em)
#set table(stroke: (x, y) => (bottom: rule), inset: (x: 3pt, y: 2.4pt))
#set table.cell(breakable: false)
#show heading.where(level: 1): set text(size: 11pt)
#show heading.where(level: 2): set text(size: 8.5pt)
#show heading.where(level: 2): set block(above: 9pt, below: 5pt)
#set page(
  paper: "a4",
  margin: (x: 14mm, top: 22mm, bottom: 14mm),
  header-ascent: 3mm,
  header: context {
    let begun = query(heading.where(level: 1)).filter(each => each.location().page() <= here().page())
    let subject = if begun.len() > 0 { begun.last().supplement } else []
    let field(name, key) = [#text(fill: quiet, name) #cut(title-of(key), 30)]
    block(stroke: (bottom: 0.5pt), inset: (bottom: 3pt), grid(
      columns: (1.4fr, 1fr, 1fr, 1fr, 14mm), column-gutter: 3mm, row-gutter: 4pt,
      grid.cell(colspan: 2, strong(cut(data.project, 55))),
      grid.cell(colspan: 3, align: right, text(weight: "bold", fill: if data.alarms.len() > 0 { alarm } else { quiet }, data.status)),
      field("Job", "job"), field("By", "drawn"), field("Checked", "checked"), field("Date", "date"), align(right, strong(subject)),
    ))
  },
  footer: text(fill: quiet)[#data.program. #data.review #h(1fr) Revision #data.revision, page #context counter(page).display("1 of 1", both: true)],
)
// `mark` goes in the header of each of its pages.
#let part(title, mark: "") = heading(supplement: [#mark], title)

// ---- Front pages

#text(size: 14pt, weight: "bold")[Foundation calculations: #data.project]
#let parties = (("Engineer", title-of("office")), ("Client", title-of("client"))).filter(pair => pair.last() != "")
#if parties != () { facts(parties) }

#part("Summary")
#for words in data.alarms { banner(words) }
#if data.alarms.len() == 0 [Every column has a footing, and every check that was made passes#data.on_conditions.]
#listing("Conditions of a pass", data.conditions)
#listing("Warnings", data.warnings)
#listing("Not checked", data.not_checked)
#listing("Changes in revision " + data.revision, data.changes)

#heading(level: 2, outlined: false, "Contents")
#context {
  let entries = query(heading.where(level: 1)).map(each => link(each.location())[
    #each.body #box(width: 1fr, repeat(text(fill: quiet)[ .])) #each.location().page()
  ])
  let half = calc.ceil(entries.len() / 2)
  grid(columns: (1fr, 1fr), column-gutter: 8mm, entries.slice(0, half).join(linebreak()), entries.slice(half).join(linebreak()))
}

#part("Basis and method")
#facts(data.basis + data.method)

#part("Types")
#table(
  columns: (auto, auto, auto, auto, 1fr, auto, auto),
  align: (left, right, left, left, left, left, right),
  head("Mark", "No.", "Kind", "Size " + data.units, "Main bars", "Governs", "Ratio"),
  ..data.summary.map(t => (link(label(t.mark), t.mark), str(t.count), t.kind, t.size, t.bars, t.governs, verdict(t.passes, t.utilisation))).flatten(),
)

#block(breakable: false)[
  #part("Key plan")
  Each support has its name and its footing's mark. Colours give each member's greatest ratio of demand to capacity.
  #align(center, picture(data.key_plan))
]

#part("Columns and walls")
#table(
  columns: (auto, auto, 1fr, auto, auto, auto),
  align: (left,) * 5 + (right,),
  head("Name", "Section", "Unfactored loads, in " + data.load_units + " and the model's axes", "Stands on", "Governs", "Ratio"),
  ..data.supports.map(s => (s.name, s.section, s.loads, s.marks, s.governs, verdict(s.passes, s.utilisation))).flatten(),
)

#if data.plates != () {
  part("Base plates")
  list(marker: none, body-indent: 0pt, spacing: 4.5pt, ..data.plates)
}

#part("Combinations")
#table(columns: (auto, auto, 1fr), head("Limit state", "Name", "Factors"), ..data.combinations.flatten())

// ---- Calculations

#let maths(words) = {
  let (first, ..rest) = words.split("_{")
  first
  for piece in rest {
    let (below, after) = piece.split("}")
    sub(below)
    after
  }
}
#let aside(words) = text(fill: quiet, words)
#let equals((symbol, value)) = maths(symbol + "\u{a0}=\u{a0}" + value.replace(" ", "\u{a0}"))

// A line is worked out, or else lists figures that have no formula, with where they come from.
#let line-of(line) = if "given" in line {
  line.given.map(group => group.figures.map(equals).join(", ") + aside(" (" + group.note + ")")).join("; ")
} else {
  maths((line.symbol, line.formula, line.numbers).filter(each => each != "").join(" = ") + " =\u{a0}")
  box(strong(line.result))
  if line.note != "" { aside(" (" + line.note + ")") }
  if line.clause != "" { [ ] + h(1fr) + box(aside(line.clause)) }
}
#let title-bar(title, words, clause) = block(
  fill: luma(235), width: 100%, inset: 0.32em, above: 0.75em, below: 0.55em, sticky: true,
  [#strong(title)#words #h(1fr) #box(inset: (left: 2mm), aside(clause))],
)
#let block-of(part) = {
  let words = (part.place, part.combination).filter(each => each != "").join("; ", default: "")
  title-bar(part.title, if words != "" { unbroken(", " + words) }, part.clause)
  for line in part.lines { par(hanging-indent: 3mm, line-of(line)) }
  if part.verdict != none {
    let (sides, values, utilisation, passes, governs) = part.verdict
    if values != "" { par(aside(values)) }
    par(text(weight: "bold", fill: if passes { rgb("#1f5fa8") } else { alarm })[
      #sides.map(equals).join(if passes { " ≤ " } else { " > " }) #h(1fr)
      #if governs [governs, ]ratio #verdict(passes, utilisation)
    ])
  }
}
#let not-made(rows, span) = rows.map(((name, place, reason)) => (
  table.cell(colspan: span)[#strong(name), #place #aside(reason)], strong("not checked"),
)).flatten()
#let with-place((name, place, combination, clause, ..rest)) = [
  #strong(name), #unbroken(place)#if combination != "" [; #unbroken(combination)] #aside(clause)
]
#let shading(rows) = (x, y) => if y > 0 and y <= rows.len() and not rows.at(y - 1).last() { alarm.lighten(88%) }

#let calculation(c) = {
  if c.sketch != "" { facts(c.facts, indent: 5em, gap: 0.55em) + block(above: 1em, below: 1em, picture(c.sketch)) }
  strong("Worked for " + c.lead)
  for each in c.blocks { block-of(each) }
  for (title, svg) in c.charts { block(breakable: false, above: 1em, stack(spacing: 2pt, strong(title), picture(svg))) }
  if c.checks.len() + c.checks_not_made.len() > 0 {
    block(above: 0.8em, table(
      columns: (1fr, auto, auto, auto), align: (left, right, right, right), inset: 0.3em, fill: shading(c.checks),
      head("Other checks", "Demand", "Capacity", "Ratio"),
      ..c.checks.map(row => (with-place(row), row.at(6), row.at(7), verdict(row.last(), row.at(8)))).flatten(),
      ..not-made(c.checks_not_made, 3),
    ))
  }
  if c.detailing.len() > 0 {
    title-bar("Detailing and the rest", ", which pass: the greatest ratio of each", "")
    par(c.detailing.map(row => [#row.at(0) #row.at(8) #aside("(" + row.at(3) + ")")]).join("; "))
  }
}

// The lettering is sized so that a calculation fills one page. One that is too long for that runs on.
#let (least-size, usual-size, greatest-size) = (5.8pt, 6.5pt, 7.2pt)
#let on-one-page(body, length, room) = {
  let spare = 2 * room / length
  let size = usual-size * if spare < 1 { spare } else { calc.sqrt(spare) }
  set text(size: if size < least-size { usual-size } else { calc.min(size, greatest-size) })
  columns(2, gutter: 5mm, body)
}

#for c in data.chapters {
  pagebreak()
  part(c.title, mark: if c.table == () { c.marks.first() } else { "" })
  for mark in c.marks [#metadata(none)#label(mark)]
  if c.failure != "" { banner(c.failure) }
  set par(leading: 0.48em, spacing: 0.62em)
  if c.table == () {
    on-one-page(calculation(c), c.length * 1mm, if c.failure == "" { 245mm } else { 235mm })
  } else {
    set text(size: usual-size)
    table(
      columns: (auto, 24mm, 1fr, 48mm, auto), align: (left,) * 4 + (right,),
      head("Mark", "Size " + data.units, "", "Governs", "Ratio"),
      ..c.table.map(row => (
        row.mark, row.size, facts(row.facts, indent: 10mm, gap: 3.6pt),
        [#with-place(row.check) #row.check.at(6) against #row.check.at(7)], verdict(row.check.last(), row.check.at(8)),
      )).flatten(),
    )
    v(2mm)
    columns(2, gutter: 5mm, calculation(c))
  }
}

// ---- Appendix

#if data.appendix.len() > 0 {
  pagebreak()
  part("Appendix: every check")
  set text(size: 6.5pt)
  for member in data.appendix {
    heading(level: 2, outlined: false, member.title)
    table(
      columns: (44mm, 1fr, 17mm, 17mm, 15mm), align: (left, left, right, right, right), fill: shading(member.checks),
      head("Check, place and combination", "Clause, formula and values", "Demand", "Capacity", "Verdict"),
      ..member.checks.map(((name, place, combination, clause, formula, values, demand, capacity, used, passes)) => (
        [#strong(name), #unbroken(place)#if combination != "" [\ #aside(unbroken(combination))]],
        [#aside(clause + ":") #formula#if values != "" [\ #values]],
        demand,
        capacity,
        verdict(passes, if passes { used + " OK" } else { used }),
      )).flatten(),
      ..not-made(member.checks_not_made, 4),
    )
  }
}
