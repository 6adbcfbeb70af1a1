"""The known names of columns. To teach the readers a new heading, add it here.

Names are compared without case, spaces or punctuation, and without "wave", "of" and "sea surface", so
`Significant Wave Height` also stands for `sea_surface_wave_significant_height`. A name with a partition's
word in it (`swell_hs`, `VTM01_WW`) needs no entry: see `heading`. Nor does one
that is abbreviated, or has a prefix or a suffix: see `words`.
"""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

# Each variable's names, a string to a rank: where a file has several, the first rank is read.
_VARIABLES = {
    "hs": (
        "hm0, hmo, vhm0, vcar, spectral significant height, whm0, altura signif espectral",
        "hs, hsig, hsign, swh, wvht, htsgw, htsgwsfc, vwh, vghs, wssh, significant height, sig height, "
        "sign height, height significant, height sig, significant ht, sig ht, sig hgt, total hs, hs total, "
        "significant height combined wind and swell, significant height from spectral analysis, "
        "altura significante, altura significativa, altura signif del oleaje, "
        "altura significante del oleaje, altezza significativa, hauteur significative, "
        "signifikante wellenhöhe, significante golfhoogte, signifikant bølgehøyde, 유의파고, 有義波高, "
        "有效波高",
        "wave height, wave hgt, wave ht, altura de ola, altezza onda, wellenhöhe, golfhoogte",
    ),
    "h13": ("h13, h1/3, vavh, whth, h13d, average height highest 1/3",),
    "hmax": (
        "hmax, vzmx, vcmx, wmxh, hmaxd, max height, maximum height, height max, height maximum, "
        "maximum individual height, maximum zero crossing height, altura maxima, altura maxima del oleaje, "
        "altezza massima, hauteur maximale, 최대파고, 最高波高",
        "vemh",
    ),
    "tm": (
        "tm02, t02, tm2, vtm02, mp2, mean period from variance spectral density second frequency moment, "
        "mean period based on second moment, periodo medio tm02",
        "tz, apd, vtza, tzero, zero crossing average period, zero crossing period, "
        "zero up crossing period, zero upcrossing period, zero down crossing period, "
        "mean zero crossing period, mean zero upcrossing period, average zero crossing period, "
        "zero crossing mean period",
        "tm",
    ),
    "tm01": (
        "tm01, t01, tm1, vtm01, mp1, wpfm, "
        "mean period from variance spectral density first frequency moment, "
        "mean period based on first moment",
    ),
    "te": (
        "te, tm10, tmm10, tmminus10, tmminus1, t0m1, vtm10, energy period, "
        "mean period from variance spectral density inverse frequency moment",
    ),
    "tp": (
        "tp, tp1, tpeak, tpp, dpd, peak period from variance spectral density, vtpk, pp1d, wppe, "
        "peak period, period peak, dominant period, dominant peak period, spectral peak period, "
        "peak spectral period, period at variance spectral density maximum, periodo de pico, periodo pico, "
        "periodo di picco, periode de pic, periode pic",
        "vtp, tps, tpsmoo, perpw, perpwsfc",
        "rtp, rtpeak",
    ),
    "t13": ("t13, t1/3, th13, th13d, vavt, tsig, significant period, 有義波周期",),
    "direction": (
        "mwd, vmdr, sswmd, mdir, dirm, dm, dmd, thq, thetam, meandir, dirmean, theta mean, mean direction, "
        "direction mean, mean from direction, mean to direction, from direction, to direction, "
        "wave direction, wave dir, main dir, direccion media, direcc media de proced, "
        "direccion media de procedencia, direzione media, direction moyenne, 파향, 波向",
        "dp, dirp, pdir, pkdir, pwd, vped, wpdi, dirpw, dirpwsfc, dirtp, theta p, wdir buoy, peak dir, "
        "dir peak, peak direction, direction peak, dominant direction, principal direction, "
        "from direction at variance spectral density maximum, "
        "to direction at variance spectral density maximum, direccion de pico, direcc de pico de proced, "
        "direzione di picco",
        "direction, dir",
    ),
    # ERA5, then NDBC's real-time summary and GRIB.
    "hs_sea": ("shww, wwh, wvhgt",),
    "hs_swell": ("shts, hswell", "swh1"),
    "hs_swell2": ("swh2",),
    "te_sea": ("mpww",),
    "te_swell": ("mpts",),
    "tm01_sea": ("p1ww",),
    "tm01_swell": ("p1ps",),
    "tm_sea": ("p2ww",),
    "tm_swell": ("p2ps",),
    "tp_sea": ("wwp",),
    "tp_swell": ("swp",),
    "direction_sea": ("mdww, wwd",),
    "direction_swell": ("mdts, swd",),
}

_OTHER_ROLES = {
    "time": (
        "valid time",
        "time, datetime, timestamp, date and time, time stamp, iso time, observation time, obs time, "
        "sample time, time date, epoch, epoch time, unix time, unix timestamp, posix time, datenum, "
        "fecha hora, fecha y hora, data ora, data hora, date heure, datum zeit, datum tijd, zeit, uhrzeit, "
        "tijd, tid, heure, ora, hora, hhmm, hrmn, yyyymmddhh, yyyymmddhhmm, 일시, 관측시간, 日時, 时间",
        "utc, gmt",
    ),
    "date": ("date, yyyymmdd, fecha, data, datum, dato, 날짜, 日付, 日期",),
    "year": ("year, yyyy, yy, yr, aa, ano, anno, annee, jahr, 년, 年",),
    "month": ("month, mm, mo, mon, mes, mese, mois, monat, 월, 月",),
    "day": ("day, dd, dy, dia, giorno, jour, tag, 일, 日",),
    "hour": ("hour, hh, hr, stunde, 시, 時",),
    "minute": ("minute, min, mn, mi, minuto, 분, 分",),
    "second": ("second, sec, ss",),
    "station": (
        "station, station id, stn id, stn, station code, station no, station number, site, site id, "
        "site code, buoy, buoy id, platform, platform id, platform code, spotter id, estacion, stazione, "
        "지점",
        "station name, site name, buoy name, location, 지점명",
    ),
    "flag": (
        "flag, qc, qc flag, q flag, qf, quality, quality flag, quality code, quality control, "
        "flag primary, qc code, data quality",
    ),
    "latitude": ("latitude, lat, latitud, gps latitude",),
    "longitude": ("longitude, lon, long, lng, longitud, gps longitude",),
    # A period that does not say which it is. It is named in the report and never stored unasked.
    "period": (
        "period, wave period, mean period, average period, avg period, period mean, per, ta, tav, tavg, "
        "tmean, vgta, mwp, periodo, periodo medio, periode, 파주기",
    ),
}

# Without "wave" these could be of anything, so they keep it.
_VAGUE = {"", "height", "hgt", "ht", "period", "direction", "dir"}


# Added to the rank of a heading that was read by its words, and the rank of a name that gives no statistic.
BY_WORDS_RANK, PLAIN_RANK = 10, 20
_PLAIN = {("hs", 2), ("direction", 2)}


@dataclass(frozen=True)
class Meaning:
    role: str
    # Of several columns for one role, the lowest is read.
    rank: int = 0
    # The words and numbers around a name, such as `obs` or `3`, which tell one series in a file from another.
    affixes: frozenset[str] = frozenset()

    @property
    def is_by_words(self) -> bool:
        return self.rank % PLAIN_RANK >= BY_WORDS_RANK

    @property
    def is_plain(self) -> bool:
        return self.rank >= PLAIN_RANK


def words_of(text: str) -> list[str]:
    """Lower-case words without accents. The minus of Tm-1 is kept, since Tm1 is another period."""
    bare = "".join(c for c in unicodedata.normalize("NFKD", text) if not unicodedata.combining(c))
    folded = unicodedata.normalize("NFC", bare).casefold()
    return re.findall(r"[^\W_]+", re.sub(r"(?<=m)_?[-\N{MINUS SIGN}](?=1)", "minus", folded))


@lru_cache(maxsize=4096)
def run_together(text: str) -> str:
    words = ("wave" if word == "waves" else word for word in words_of(text) if word not in ("of", "the"))
    return "".join(words).replace("seasurface", "")


@lru_cache(maxsize=4096)
def key_of(text: str) -> str:
    whole = run_together(text)
    short = whole.replace("wave", "")
    return whole if short in _VAGUE else short


KNOWN = {
    key_of(name): Meaning(role, PLAIN_RANK if (role, rank) in _PLAIN else rank)
    for role, ranks in (_VARIABLES | _OTHER_ROLES).items()
    for rank, names in enumerate(ranks)
    for name in names.split(", ")
}

# Names that are read, but say less than the others.
PLAIN_HEIGHT, PLAIN_TM = KNOWN["waveheight"], KNOWN["tm"]
BARE_DIRECTIONS = ("direction", "dir")
