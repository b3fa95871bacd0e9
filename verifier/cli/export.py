from argparse import Namespace
from pathlib import Path

from verifier.execution.tasks import INLINE
from verifier.formats.write import prepare_folder, write_files
from verifier.questions.export import ExportRequest
from verifier.questions.verify import folder_of, json_from
from verifier.report.terminal import say_whole


def main(arguments: Namespace) -> int:
    source = arguments.certificate
    prepare_folder(arguments.out)
    request = ExportRequest.of(
        certificate=json_from(source), folder=folder_of(source), name=Path(source).stem
    )
    files = request.answer(INLINE).files()
    write_files(arguments.out, files)
    for name in files:
        say_whole(arguments.out / name)
    return 0
