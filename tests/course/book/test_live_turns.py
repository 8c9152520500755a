"""Two students take random turns at one browser. Each keeps all they wrote, and only that."""

import random
import re
from itertools import count

import pytest
from live_support import (
    SLOW,
    answer_cell,
    expect,
    field,
    open_sheet,
    reply,
    saved_by,
    typed_in,
    upload,
)

from tools import reader

pytestmark = SLOW
EDITORS = ("median_position_answer", "monotone")
FIELD = "best_k"
OTHER = {"ann": "bo", "bo": "ann"}
DIGIT = {"ann": "11", "bo": "22"}  # how each of a student's texts begins


class Turns:
    """Does each thing in the page, and to `work`, the model: by student and box, the text."""

    def __init__(self, page, book, folder, seed):
        self.page, self.book, self.folder, self.chance = page, book, folder, random.Random(seed)
        self.work = {student: dict.fromkeys([*EDITORS, FIELD], "") for student in OTHER}
        self.saved = {}  # by student, their zip and the work that is in it
        self.serial = count(1000)
        open_sheet(page, book, "03")
        for self.student in OTHER:
            self.give_id(self.student, *["Another person"] * (self.student == "bo"))
            self.write(*self.work[self.student])

    def box(self, name):
        return (
            field(self.page, name)
            if name == FIELD
            else answer_cell(self.page, name).get_by_role("textbox")
        )

    def text_in(self, name):
        text = (
            self.box(name).input_value()
            if name == FIELD
            else typed_in(answer_cell(self.page, name))
        )
        return " ".join(re.findall(r"\d{6}", text))

    def give_id(self, student, *replies):
        reader.give_id(self.page, student)
        questions = [reply(self.page, choice) for choice in replies]
        expect(self.page.get_by_role("dialog")).to_have_count(0)
        return questions

    def write(self, *names):
        for name in names or [self.chance.choice([*EDITORS, FIELD])]:
            self.box(name).click()
            self.page.keyboard.press("ControlOrMeta+a")
            self.page.keyboard.insert_text(text := f"{DIGIT[self.student]}{next(self.serial)}")
            self.work[self.student][name] = text

    def undo(self):
        """It may bring back any earlier text of this student's own, or the blank."""
        self.box(self.chance.choice([*EDITORS, FIELD])).click()
        for _ in range(self.chance.randint(1, 3)):
            self.page.keyboard.press("ControlOrMeta+z")
        self.page.get_by_label("Your id").fill(self.student)  # a browser may undo in that box too
        texts = self.work[self.student] = {name: self.text_in(name) for name in [*EDITORS, FIELD]}
        assert all(text[:2] in ("", DIGIT[self.student]) for text in texts.values())
        self.write(*(name for name, text in texts.items() if not text))

    def swap(self):
        self.student = OTHER[self.student]
        self.give_id(self.student, "Another person")

    def swap_and_undo(self):
        self.write(*self.work[self.student])
        self.swap()
        self.undo()

    def cancel_a_swap(self):
        self.give_id(OTHER[self.student], "Cancel")

    def merge_and_take_it_back(self):
        [question] = self.give_id(OTHER[self.student], "A correction")
        assert "merges the two" in question
        if self.chance.random() < 0.5:
            self.reload()
        self.page.get_by_role("button", name="Undo, and go back").click()

    def reload(self):
        open_sheet(self.page, self.book, "03")

    def save(self):
        path = saved_by("Save all work", self.page, self.folder)
        self.saved[self.student] = path, dict(self.work[self.student])

    def take_back(self):
        if not self.saved:
            return self.save()
        owner = self.chance.choice(sorted(self.saved))
        path, texts = self.saved[owner]
        choices = ["Another person", "A correction", "Cancel"]
        replies = [self.chance.choice(choices)] if owner != self.student else []
        if texts != self.work[owner] and replies != ["Cancel"]:
            replies.append(self.chance.choice(["Replace", "Cancel"]))
        said = upload(self.page, path, *replies, button="Take work back")
        assert ("The id is now" in said) == (owner != self.student and "Cancel" not in replies)
        if "Cancel" not in replies:
            self.work[owner] = dict(texts)
            if "A correction" in replies:
                self.page.get_by_role("button", name="Undo, and go back").click()
            else:
                self.student = owner

    def check(self):
        expect(self.page.get_by_label("Your id")).to_have_value(self.student)
        assert {name: self.text_in(name) for name in [*EDITORS, FIELD]} == self.work[self.student]
        stored = self.page.evaluate("Object.entries(localStorage)")
        for student, texts in self.work.items():
            theirs = " ".join(text for key, text in stored if f'"{student}","03"' in key)
            assert sorted(re.findall(r"\b\d{6}\b", theirs)) == sorted(texts.values())


@pytest.mark.parametrize("seed", range(3))
def test_two_students_take_random_turns(page, book, tmp_path, seed):
    turns = Turns(page, book, tmp_path, seed)
    moves = [turns.write, turns.undo, turns.swap, turns.swap_and_undo, turns.cancel_a_swap]
    moves += [turns.merge_and_take_it_back, turns.save, turns.take_back, turns.take_back]
    for move in turns.chance.sample([*moves * 4, turns.reload, turns.reload], 4 * len(moves) + 2):
        print(move.__name__)  # shown if the test fails
        move()
        turns.check()
