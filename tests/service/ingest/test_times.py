import pytest


def timed_csv(heading, *stamps):
    return f"{heading};hs\n" + "".join(f"{stamp};{row + 1}.5\n" for row, stamp in enumerate(stamps))


@pytest.mark.parametrize(
    "stamp",
    [
        "2020-06-18T15:00:00Z", "2020-06-18 15:00", "2020-06-18T15:00:00.000+00:00", "2020-06-19T01:00+10:00",
        "2020-06-18 09:30:00-0530", "2020-06-18T10:00-05", "2020-06-18 15:00:00 UTC", "2020-06-19 01:00 AEST",
        "2020-06-18-15", "2020-06-18-15-00", "2020 06 18 15", "2020/6/18 15:00", "2020061815", "202006181500",
        "20200618T150000Z", "20200618.150000", "18-JUN-2020 15:00", "18 June 2020 3:00 pm", "18Jun2020:15:00:00",
        "June 18th, 2020 3 PM", "Thu, 18 Jun 2020 15:00:00 GMT", "18/06/2020 15:00", "18.06.2020 15.00",
        "6/18/2020 3:00:00 PM", "15:00 18/06/2020", "2020-06-18 14:59:59.9999", "2020年6月18日 15:00",
        "1592492400", "1592492400000", "44000.625", "44000,625",
    ],
)  # fmt: skip
def test_an_instant_reads_the_same_however_it_is_written(read, stamp):
    assert read(timed_csv("time", stamp)).times == ["2020-06-18T15:00:00"]


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Date;Time", "18/06/2020;15:30"),
        ("Time;Date", "3:30 PM;2020-06-18"),
        ("Date;Time", "20200618;1530"),
        ("Date;Time", "44000;0.645833333"),
        ("Date;Hour;Min", "2020-06-18;15;30"),
        ("Year;Month;Day;Hour;Minute", "2020;6;18;15;30"),
        ("YY;MM;DD;HH;MM", "20;06;18;15;30"),
        ("Year;Month;Day;Hour", "2020;Jun;18;15:30"),
        ("Date;Hour", "2020-06-18;1530"),
        ("Date;Time", "2020-06-18;15.5"),
        ("time;valid_time", "2020-06-18 00:00;2020-06-18 15:30"),
        ("Year;Month;Day;Time", "2020;6;18;15:30"),
        ("time;year;month;day;hour", "2020-06-18 15:30;2020;6;18;15"),
        ("date;hour", "2020-06-18 15:30;15"),
        ("time (hours since 1900-01-01 00:00:0.0)", "1055967.5"),
        ("time (days since 2020-6-19 0:0:0 +10:00)", "0.0625"),
        ("datenum", "737960.6458333333"),
        ("Time (UTC+10)", "2020-06-19 01:30"),
        ("time_aest", "2020-06-19 01:30"),
        ("Time [Europe/Oslo]", "2020-06-18 17:30"),
        ("Time (local);Time (UTC)", "2020-06-18 17:30;2020-06-18 15:30"),
    ],
)
def test_the_headings_say_how_the_time_is_made_up(read, headings, cells):
    assert read(timed_csv(headings, cells)).times == ["2020-06-18T15:30:00"]


def test_24_hours_and_12_am_are_midnight_and_12_pm_is_noon(read):
    result = read(timed_csv("time", "2020-12-31 24:00", "2021-01-02 12:00 AM", "2021-01-02 12:00 PM"))
    assert result.times == ["2021-01-01T00:00:00", "2021-01-02T00:00:00", "2021-01-02T12:00:00"]


@pytest.mark.parametrize("stamp", ["2021-02-29 00:00", "2021-01-01 24:30", "2021-01-01 10:61", "0021-01-01", ""])
def test_a_time_that_does_not_exist_costs_its_row(read, stamp):
    assert read(timed_csv("time", "2021-01-01 00:00", stamp)).dropped == {"unreadable_time": [3]}


def test_one_late_row_settles_day_and_month_for_the_whole_column(read):
    assert read(timed_csv("time", "01/02/2020", "13/02/2020")).times[0] == "2020-02-01T00:00:00"
    assert read(timed_csv("time", "01/02/2020", "01/13/2020")).times[0] == "2020-01-02T00:00:00"


def test_an_open_order_is_asked_for(read, refusal):
    open_order = timed_csv("time", "01/02/2020", "02/02/2020")
    assert "date_order=dmy or date_order=mdy" in refusal(open_order).detail
    assert read(open_order, date_order="mdy").times[0] == "2020-01-02T00:00:00"
    assert read(open_order.replace("time", "Date (dd/mm/yyyy)")).times[0] == "2020-02-01T00:00:00"


def test_orders_that_clash_are_refused(refusal):
    assert refusal(timed_csv("time", "13/02/2020", "02/14/2020")).code == "mixed_date_order"
    assert refusal(timed_csv("time", "2020-12-02 00:00:00", "13/02/2020 00:00")).code == "mixed_date_order"
    assert refusal(timed_csv("time", "01/02/2020", "13/02/2020"), date_order="mdy").code == "wrong_date_order"


def test_a_two_digit_year_is_the_end_of_the_date_that_stays_still(read):
    result = read(timed_csv("time", "13/02/21 00:00", "13/02/21 12:00", "14/02/21 00:00", "14/02/21 12:00"))
    assert result.times[0] == "2021-02-13T00:00:00"
    assert "two_digit_years" in result.assumed
    assert read(timed_csv("time", "13-Feb-85")).times == ["1985-02-13T00:00:00"]


def test_numbers_of_no_known_meaning_are_not_times(refusal):
    assert refusal(timed_csv("time", 0, 3600, 7200)).code == "unreadable_time"


@pytest.mark.parametrize("zone", ["+10:00", " 10:00", "+1000", "UTC+10", "AEST", "australia/brisbane"])
def test_a_zone_is_understood_however_it_is_written(read, zone):
    assert read(timed_csv("time", "2020-01-01 10:00"), timezone=zone).times == ["2020-01-01T00:00:00"]


@pytest.mark.parametrize("zone", ["Mars/Olympus", "+25:00", "EST", "../../etc"])
def test_an_unknown_zone_is_an_invalid_parameter(refusal, zone):
    assert refusal(timed_csv("time", "2020-01-01"), timezone=zone).code == "invalid_parameter"


@pytest.mark.parametrize(
    ("heading", "stamp"),
    [("time", "2020-01-01T10:00+10:00"), ("time (AEST)", "2020-01-01 10:00"), ("time", "1577836800")],
)
def test_an_offset_is_applied_once(read, heading, stamp):
    assert read(timed_csv(heading, stamp), timezone="+10:00").times == ["2020-01-01T00:00:00"]


def test_utc_is_reported_as_an_assumption_only_when_it_is_one(read):
    assert "utc" in read(timed_csv("time", "2020-01-01 10:00")).assumed
    assert "utc" not in read(timed_csv("time (GMT)", "2020-01-01 10:00")).assumed


def test_a_zone_in_the_title_counts_and_local_time_is_asked_about(read, refusal):
    assert read("Time zone: UTC+9\n" + timed_csv("time", "2020-01-01 09:00")).times == ["2020-01-01T00:00:00"]
    assert refusal(timed_csv("Local time", "2020-01-01 09:00")).code == "unknown_timezone"
    assert refusal(timed_csv("time (GMT/BST)", "2020-01-01 09:00")).code == "unknown_timezone"
    assert refusal(timed_csv("time (PST)", "2020-01-01 09:00")).code == "unknown_timezone"


@pytest.mark.parametrize("step", [1, -1])
def test_the_hour_that_comes_twice_is_told_by_the_order_of_the_rows(read, step):
    stamps = [f"2020-10-25 {clock}" for clock in ("00:30", "01:00", "01:30", "01:00", "01:30", "02:00")]
    result = read(timed_csv("time", *stamps[::step]), timezone="Europe/London")
    assert [time[11:16] for time in result.times] == ["23:30", "00:00", "00:30", "01:00", "01:30", "02:00"]
    assert result.hs == [1.5, 2.5, 3.5, 4.5, 5.5, 6.5][::step]


def test_the_hour_that_never_came_is_dropped(read):
    result = read(timed_csv("time", "2020-03-29 00:30", "2020-03-29 01:30"), timezone="Europe/London")
    assert result.dropped == {"nonexistent_time": [3]}
