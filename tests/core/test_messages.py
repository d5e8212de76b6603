import copy

from liqscreen.core.messages import Severity, warning


def test_a_message_keeps_its_code_when_copied():
    message = copy.deepcopy(warning("code", "text"))
    assert (message, message.code, message.severity) == ("text", "code", Severity.WARNING)
