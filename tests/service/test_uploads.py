import subprocess
import sys

import pytest


@pytest.mark.slow
def test_the_form_parser_writes_no_plain_line_into_the_log():
    """A worker sets up no logging, so Python would print a library's warning as it is."""
    code = (
        "import contextlib, python_multipart, textrisk_api.service.uploads\n"
        "with contextlib.suppress(python_multipart.exceptions.FormParserError):\n"
        "    python_multipart.MultipartParser('x').write(b'--x\\r\\nbad header\\r\\n')\n"
        "    print('accepted')"
    )
    result = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    assert (result.stdout, result.stderr) == ("", "")
