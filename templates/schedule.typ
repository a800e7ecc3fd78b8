// The bar schedule. Everything in `data` is plain text, a count or an SVG picture.
#let data = json(bytes(sys.inputs.data))
#let alarm = rgb("#c00000")
#let quiet = luma(95)
#let sketches = data.sketches.pairs().map(((name, svg)) => (name, image(bytes(svg), format: "svg"))).to-dict()
#let shortened(words, most) = words.clusters().slice(0, calc.min(most, words.clusters().len())).join()
#let field(name, value) = [#text(size: 5.5pt, fill: quiet, upper(name)) \ #value]
#let titled(key) = shortened(data.titles.at(key, default: ""), 30)

#set document(title: data.project + ": " + lower(data.title), date: none)
#set text(font: ("Open Sans", "Libertinus Serif"), size: 7.5pt, ligatures: false)
#set par(leading: 0.4em)
#set table(stroke: 0.3pt + luma(120), inset: (x: 3pt, y: 2.5pt))
#set page(
  paper: data.paper,
  flipped: true,
  margin: (x: 12mm, top: 31mm, bottom: 17mm),
  header-ascent: 2mm,
  header: table(
    columns: (3fr, 2fr, 1.3fr, 1.3fr, 1.3fr, 1.3fr),
    rows: 9mm,
    align: top,
    stroke: 0.5pt,
    table.cell(align: horizon, text(size: 12pt, weight: "bold", data.title)),
    field("Engineer", titled("office")),
    field("Job", titled("job")),
    field("Drawings", data.titles.number + "01 onwards"),
    field("Revision", strong(data.revision)),
    field("Page", context counter(page).display("1 of 1", both: true)),
    field("Project", shortened(data.project, 55)),
    field("Status", text(weight: "bold", size: 7pt, fill: if data.alarms.len() > 0 { alarm } else { black }, data.status)),
    field("Client", titled("client")),
    field("Date", titled("date")),
    field("Prepared", titled("drawn")),
    field("Checked", titled("checked")),
  ),
  footer: text(size: 6.5pt, fill: quiet, data.notes.join(" ")),
)

#for words in data.alarms {
  block(fill: alarm, inset: 5pt, width: 100%, below: 4pt, text(fill: white, weight: "bold", size: 9pt, words))
}

#let bars(member, row) = (
  strong(row.mark), row.size, ..row.counts.map(str), row.length, row.code,
  table.cell(inset: 0pt, sketches.at(row.sketch)),
  ..row.legs, row.radius, row.mass, row.position, row.at, member.revision,
)

// A member's heading is repeated where its rows run on to another page.
#let member-rows(member) = (
  table.header(level: 2, table.cell(colspan: data.headings.len(), fill: luma(240), align: left)[
    #text(size: 8.5pt, strong(member.mark)) #h(2mm) #member.description #h(2mm) (#member.number No.)
    #if not member.passes { text(fill: alarm, weight: "bold")[FAILS: DO NOT BEND] }
    #h(1fr) #member.mass
  ]),
  ..member.rows.map(row => bars(member, row)).flatten(),
)

#table(
  columns: (11mm, 12mm, 15mm, 13mm, 14mm, 16mm, 11mm, 21mm, 16mm, 16mm, 16mm, 11mm, 14mm, 27mm, 1fr, 8mm),
  align: (x, y) => horizon + if y == 0 { center } else if x == 12 { right } else if x in (13, 14) { left } else { center },
  table.header(..data.headings.map(name => table.cell(fill: luma(220), strong(name)))),
  ..data.members.map(member-rows).flatten(),
)

#block(breakable: false, above: 5mm, grid(
  columns: 2, column-gutter: 10mm,
  table(
    columns: (20mm, 20mm, 25mm, 25mm), align: right,
    ..("Size", "Bars", "Length", data.headings.at(12).split(" ").first()).map(name => table.cell(fill: luma(220), strong(name))),
    ..data.sizes.flatten(),
    table.cell(colspan: 3, strong[Total]), strong(data.mass),
  ),
  table(
    columns: (30mm, 30mm), align: (left, right),
    table.cell(colspan: 2, fill: luma(220), strong[Quantities]),
    ..data.quantities.flatten(),
  ),
))
