"""[titles]: the words of the title block, and the office's own fields."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator, ConfigDict, Field, model_validator

from bimfooting.model.revision import CODE
from bimfooting.read.key_types import Table, UnknownKeysError, Words, as_list
from bimfooting.read.spelling import is_misspelling

# What a sheet fills in for itself, and so cannot be the name of an office's field.
SHEET_FIELDS = "project", "title", "sheet", "sheets", "scale", "code"
_NOT_WORDS = "logo", "notes", "fields"
_MOST_FIELDS = 12
# What title blocks commonly call each of our keys.
_OTHER_NAMES = {
    "revision": ("rev", "revn", "rev no", "revision no", "revision number", "revision code", "rev code"),
    "description": ("desc", "descr", "rev description", "revision description"),
    "drawn": ("drn", "dwn", "drawn by"),
    "checked": ("chk", "chkd", "ckd", "check", "checked by"),
    "approved": ("app", "appd", "appr", "apprd", "apvd", "approved by"),
    "status": ("stat",),
    "job": ("job no", "job number"),
    "number": ("no", "num"),
}


def field_name(label: str) -> str:
    """The name by which a template asks for an office's own field: "Project manager" is $project_manager."""
    return re.sub(r"\W+", "_", label.strip().lower())


def _key_meant(label: str) -> str | None:
    """The key of ours that a label is a short form of, or another name for."""
    words = " ".join(re.findall(r"[^\W_]+", label.lower()))
    return next((key for key, names in _OTHER_NAMES.items() if words in names), None)


def _revision_code(code: str) -> str:
    if code and not re.fullmatch(CODE, code):
        raise ValueError(f'{code!r} is not a revision code. Give up to 8 letters and figures, such as "P01"')
    return code


class TitlesTable(Table):
    """[titles]: the fields of the title block. Any other key is a field of the office's own."""

    model_config = ConfigDict(json_schema_extra={"additionalProperties": {"type": ["string", "integer"]}})

    office: Words = ""
    client: Words = ""
    job: Words = ""
    number: Words = "FDN-"
    date: Words = ""
    drawn: Words = ""
    checked: Words = ""
    approved: Words = ""
    status: Words = ""
    revision: Annotated[Words, AfterValidator(_revision_code)] = ""
    description: Words = ""
    logo: Words = ""
    notes: Annotated[list[Annotated[str, Field(max_length=1000)]], Field(max_length=40), BeforeValidator(as_list)] = []
    fields: dict[Annotated[str, Field(min_length=1, max_length=40)], Words] = {}

    @model_validator(mode="before")
    @classmethod
    def _known_keys(cls, data: Any) -> Any:
        """Keys may be in any letter case. Others are the office's own, unless they look like mistakes."""
        if not isinstance(data, dict):
            return data
        labels = {key.strip().lower(): key for key in data}
        if len(labels) < len(data):
            raise ValueError("a key is given twice, in different letter cases. Keep one")
        known = {key: data[label] for key, label in labels.items() if key in cls.model_fields}
        own = {label: data[label] for key, label in labels.items() if key not in cls.model_fields}
        for label in own:
            meant = _key_meant(label)
            if meant:
                raise ValueError(
                    f"`{label}`: unknown key. Did you mean `{meant}`? If it is a field of your own, put it in `fields`"
                )
        mistakes = [label.strip().lower() for label, value in own.items() if cls._is_mistake(label, value)]
        if mistakes:
            raise UnknownKeysError(cls, mistakes)
        if own and isinstance(known.get("fields", {}), dict):
            known["fields"] = {**own, **known.get("fields", {})}
        return known

    @classmethod
    def _is_mistake(cls, label: str, value: object) -> bool:
        """Whether a key is a misspelling of one of ours, or has strayed here from the top of the file or a table."""
        from bimfooting.read.key_hints import keys_of
        from bimfooting.read.project_keys import ProjectFile

        key = label.strip().lower()
        is_misspelt = any(is_misspelling(key, known) for known in cls.model_fields)
        return is_misspelt or isinstance(value, list | dict | bool | float) or key in keys_of(ProjectFile)

    @model_validator(mode="after")
    def _has_usable_fields(self) -> "TitlesTable":
        if len(self.fields) > _MOST_FIELDS:
            raise ValueError(f"there are over {_MOST_FIELDS} fields of the office's own. Put the others in `notes`")
        for label in self.fields:
            if field_name(label) in (*SHEET_FIELDS, *type(self).model_fields):
                raise ValueError(f"`{label}` is filled in by bimfooting. Give your own field another name")
        return self

    @property
    def words(self) -> dict[str, str]:
        """Every field that is words, by the name that templates know it by."""
        own = {field_name(label): words for label, words in self.fields.items()}
        return self.model_dump(exclude=set(_NOT_WORDS)) | own
