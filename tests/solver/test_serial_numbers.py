"""Blanking the serial numbers of a name never changes the material that it is read to mean."""

import random

from scantling_solver.materials.names import in_name, without_serials

LETTERS = "Deck part PL t x mm Fr Block A D E AH dh KA HT YP S J K G Z H T O L LN SS AISI ASTM AW Al alu LR"
NUMBERS = "0 1 2 4 5 6 12 25 27 32 36 116 136 235 304 316 355 361 3160 5083 6005 6082 50830"
WORDS = f"{LETTERS} {NUMBERS} grade steel mild timber on for".split()


def test_a_name_reads_the_same_without_its_serials():
    draw, read = random.Random(0), 0
    for _ in range(20_000):
        name = "".join(word + draw.choice(["", "", " ", "-", "_", "."]) for word in draw.choices(WORDS, k=5))
        expected = in_name(name, {"S354", "5082"})
        assert in_name(without_serials(name), {"S354", "5082"}) == expected, name
        read += expected is not None
    assert read > 2000


def test_parts_that_differ_only_in_their_numbers_share_a_name():
    assert without_serials("Block 14 part 207_AH36") == without_serials("Block 81 part 1153_AH36")
    assert without_serials("Deck_AH36") != without_serials("Deck_AH32")
