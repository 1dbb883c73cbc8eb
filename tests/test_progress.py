import os
import subprocess
import sys
from pathlib import Path

from analysis.pipeline.cite import citation


def test_redirected_output_is_whole_under_a_windows_code_page():
    def printed(*arguments):
        command = [Path(sys.executable).with_name("compendium"), *arguments]
        environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
        return subprocess.run(command, env=environment, capture_output=True, encoding="utf-8")

    cited = citation("G1", None)
    assert cited.encode("cp1252", "ignore").decode("cp1252") != cited
    assert printed("cite", "G1").stdout == f"{cited}\n"
    refused = printed("cite", "歩行")
    assert refused.returncode == 2 and "歩行" in refused.stderr
