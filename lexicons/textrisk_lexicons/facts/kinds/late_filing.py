"""The company did not file a periodic report on time."""

from textrisk_lexicons.facts.wording import IMPLIED, IS, NAMED, NOUN, OUR, Kind, Statement, gap, words

_REPORT = (
    r"(?:\b10-?[kq]|\b20-f|(?:annual|quarterly|periodic) (?:reports?|filings?|accounts)"
    r"|(?:sec|exchange act) (?:reports|filings)|reports with the sec\b"
    r"|financial statements (?=[^;]{0,120}(?:deadline|on time|due date)))"
)
_REPORT_CUE = "form. forms report accounts filings 10k 10q deadline quarter"

KIND = Kind(
    "Late filing",
    190,
    (
        Statement(
            f"file. filed filing + failure failed timely time. late. delay delinque deadline due prescrib unable yet"
            f" + {_REPORT_CUE}",
            rf"\b(?:(?:did not|failed to|(?:was|were|is|are|will be|been) (?:unable|not able) to"
            rf"|ha(?:s|ve|d) not(?: yet)?|could not|will not(?: be able to)?) "
            rf"(?:timely )?filed?|(?:delayed|postponed) (?:the )?filing|{IS}(?:late|delinquent) (?:in )?filing"
            rf"|(?:our|its|company's|the) (?:(?:temporary )?(?:failure|inability) to"
            rf" (?:timely )?file|delay in filing|late filing)"
            rf"|(?:result of|due to) the (?:delay(?:ed)?|late) (?:in )?(?:the )?filing)\b{gap(90)}{_REPORT}"
            rf"|\bfiled {gap(40)}{_REPORT}{gap(60)}\blate\b|{_REPORT}{gap(80)}\b(?P<verb>was"
            rf"|were) (?:not (?:timely filed|filed (?:on time|timely))|filed {words(2)}late)",
            IMPLIED,
            phrases="not file|unable to file|able to file|failed to file|failure to file|inability to file|timely file"
            "|yet filed| late |late.|late,|delay in|delayed the|delayed filing|postponed|delinquent",
        ),
        Statement(
            "12b notifica + filed + late. 12b",
            rf"\bfiled {words(3)}(?:form 12b-25|notification of late filing)",
            NAMED,
        ),
        Statement(
            "filed + time. timely late. delay unable complete",
            rf"\bfiled {words(2)}nt (?:10-?[kq]|20-f)",
            NAMED,
            phrases=" nt 10| nt 20",
        ),
        Statement(
            "file. + not unable + time.",
            rf"\b(?:(?:could|did|will) not|(?:was|were|is|are) unable to) file {OUR} {words(1)}{_REPORT} on time",
            NAMED,
        ),
        Statement(
            f"missed + deadline + {_REPORT_CUE}",
            rf"\bmissed {words(3)}deadline{gap(60)}{_REPORT}",
            NAMED,
        ),
        Statement(
            f"current delayed postponed delinque behind + {_REPORT_CUE} + not delayed postponed filings",
            rf"{IS}(?:not current|delinquent|behind) (?:in|with|on) {OUR} {words(1)}{_REPORT}"
            rf"|\b(?:delayed|postponed) {OUR} {_REPORT}",
            NAMED,
        ),
        Statement(
            f"late. delayed overdue + {_REPORT_CUE}",
            rf"{OUR} {words(1)}{_REPORT} {words(5)}"
            rf"(?P<verb>is|was|will be|has been) (?:filed )?(?:late|delayed|overdue)\b",
            IMPLIED,
        ),
        Statement(
            f"delay late. delinque + {_REPORT_CUE} filings statemen + filing filed reportin preparat",
            rf"\b(?:delayed|late|delinquent) (?:filings? of {words(2)})?{_REPORT}|\bdelays? in {words(1)}"
            rf"(?:filing {words(3)}(?:{_REPORT}|financial statements)|financial reporting"
            rf"|preparation of {OUR} financial statements)",
            IMPLIED,
            form=NOUN,
        ),
    ),
    unless=r"section 16|form [345]\b|check mark",
    is_one_matter=True,
    is_dated_by_context=False,
    hints=("timely + file. filed filing + report form. forms",),
)
