"""PDF from a typst template. Users' text goes in as JSON, so it is never read as markup."""

import json
import re
from pathlib import Path

import ttf_opensans
import typst

from bimfooting.model.errors import OutputError

_OTHER_SCRIPTS = re.compile("[\u0530-\u1dff\u2e80-\U0010ffff]")


def typeset(template: str, data: object, path: Path) -> None:
    """The fonts are our own. The machine's are searched only for scripts that those lack, and are embedded too."""
    text = json.dumps(data, ensure_ascii=False)
    has_others = bool(_OTHER_SCRIPTS.search(text))
    fonts = typst.Fonts(include_system_fonts=has_others, font_paths=[Path(ttf_opensans.OPENSANS_REGULAR.path).parent])
    try:
        document = typst.compile(
            template.encode(),
            font_paths=fonts,
            ignore_system_fonts=not has_others,
            sys_inputs={"data": text.encode(errors="replace").decode()},
            timestamp=0,
            pdf_tags=False,
        )
    except typst.TypstError as error:
        line = re.search(r"\.typ:(\d+):\d+", error.diagnostic)
        place = f"{path.stem}.typ" + (f", line {line[1]}," if line else "")
        raise OutputError(f"{path.name}: the template {place} cannot be set ({error}). Mend it.") from None
    path.write_bytes(document)
