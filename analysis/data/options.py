"""Parameters that settle what a user's file leaves open. Every chapter accepts them."""

from pydantic import Field, ValidationInfo, field_validator
from pydantic.dataclasses import dataclass

from analysis.parameters import CHECKED


@dataclass(frozen=True, config=CHECKED)
class ReadOptions:
    """None leaves the matter to the file. A column of `recordings.csv` sets one for one file."""

    rate_hz: float | None = Field(
        default=None, ge=1e-3, le=1e6, description="Sampling rate of a file that has no time column"
    )
    gravity: bool | None = Field(
        default=None, description="Whether the file's acceleration includes gravity: yes or no"
    )
    sensor: str | None = Field(default=None, description="Which of a file's accelerometers to take")
    columns: str | None = Field(
        default=None,
        description="Names for the columns, in order (time_s,-,front) or by pairs (Ferse=rear)",
    )
    only_rows: str | None = Field(
        default=None,
        description="Which rows to take of a table of several sensors or people, such as foot=left",
    )
    front_sensors: str | None = Field(
        default=None, description="An insole's sensors under the forefoot, such as 9-16"
    )
    rear_sensors: str | None = Field(
        default=None, description="An insole's sensors under the heel, such as 1-4"
    )
    time_unit: str | None = Field(default=None, description="Unit of a file's time, such as ms")
    acc_unit: str | None = Field(
        default=None, description="Unit of a file's acceleration, such as m/s2 or 1/4096 g"
    )
    gyr_unit: str | None = Field(
        default=None, description="Unit of a file's angular velocity, such as rad/s"
    )
    speed_unit: str | None = Field(default=None, description="Unit of a file's speed, such as km/h")
    distance_unit: str | None = Field(
        default=None, description="Unit of a file's distance, such as km"
    )
    elevation_unit: str | None = Field(
        default=None, description="Unit of a file's elevation, such as ft"
    )
    cadence_unit: str | None = Field(
        default=None, description="Unit of a file's cadence: steps/min or strides/min"
    )
    day_first: bool | None = Field(
        default=None, description="Whether the date 01/02/2024 is 1 February: yes or no"
    )
    encoding: str | None = Field(
        default=None, description="Encoding of a text file, such as shift_jis or cp1252"
    )
    sheet: str | None = Field(default=None, description="Which sheet of a workbook to read")
    member: str | None = Field(
        default=None, description="Which file of a zip archive to read: its name, or a part of it"
    )
    keep_filler: bool | None = Field(
        default=None,
        description="Whether to keep zeros and repeated readings as samples: yes or no",
    )

    @field_validator("*")
    @classmethod
    def _known_unit(cls, value: object, info: ValidationInfo) -> object:
        name = info.field_name or ""
        if name.endswith("_unit") and isinstance(value, str):
            from analysis.data.readers.sensors import units  # late: it brings in pandas

            if units.factor(name.removesuffix("_unit"), value) is None:
                raise ValueError(f"it should be {units.choices(name.removesuffix('_unit'))}")
        return value

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, value: str | None) -> str | None:
        try:
            b"text".decode(value or "ascii", errors="replace")
        except (LookupError, UnicodeError):
            raise ValueError("there is no such encoding") from None
        return value

    def unit(self, quantity: str) -> str | None:
        return getattr(self, f"{quantity}_unit", None)
