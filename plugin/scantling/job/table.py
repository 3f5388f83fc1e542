"""What all tables of the job file have in common."""

from pydantic import BaseModel, ConfigDict


class JobTable(BaseModel):
    """A key left out is None, so that its default can be reported as an assumption where it is used."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)
