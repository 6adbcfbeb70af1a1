"""Parameters that divide a record into classes."""

from service.parameters.base import parameter

HS_CLASS = parameter(0.5, "The width of a class of Hs.", unit="m", example=0.25, ge=0.01, le=100)
WIDE_HS_CLASS = parameter(1.0, "The width of a class of Hs.", unit="m", example=0.5, ge=0.01, le=100)
PERIOD_CLASS = parameter(1.0, "The width of a class of period.", unit="s", example=0.5, ge=0.01, le=100)
