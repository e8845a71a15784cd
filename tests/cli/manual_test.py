import re
import shlex

from program import DOCS, ProgramTest


class ManualTest(ProgramTest):
    def test_the_man_page_has_every_command_and_flag(self):
        page = (DOCS / "thalweg.1").read_text().replace("\\-", "-")
        commands = re.findall(r"^  ([a-z][a-z-]+) ", self.run_program("--help").stdout, re.M)
        self.assertEqual(len(commands), 10)
        for command in commands:
            self.assertRegex(page, rf"\n\.B[IR] {command} ")
            for flag in re.findall(r"--[a-z0-9-]+", self.run_program(command, "--help").stdout):
                self.assertIn(flag, page)

    def test_the_commands_of_the_readme_run_as_they_stand(self):
        commands = re.findall(r"^thalweg (.*)", (DOCS.parent / "README.md").read_text(), re.M)
        self.assertGreaterEqual(len(commands), 4)
        for command in commands:
            words = [DOCS.parent / word if word.startswith("docs/") else word for word in shlex.split(command)]
            self.assertIn("converged", self.run_program(*words, cwd=self.folder).stdout)
