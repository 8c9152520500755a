"""Written proofs: how they are read, what each mark says, and that text stays text."""

import re

import pytest
import sympy as sp
from markdown_it import MarkdownIt
from proofs.oracle import Point, allowed, truth

from gtdue_course.notation import A, C, T, Z, d, j, k, n, sigma, w, w0, x
from gtdue_proofs import ProofError, _written, check_proof, in_order
from gtdue_proofs._written import following, judging

MEDIAN = [in_order(C, 1, n), k >= 1, k <= n, sigma(k - 1) < 0, sigma(k) >= 0]
LEMMA_3 = """
Let D = Z(d) - Z(C_k)
If d >= C_k:
    For 1 <= j <= k: |C_j - d| - |C_j - C_k| = d - C_k
    For k + 1 <= j <= n: |C_j - d| - |C_j - C_k| >= C_k - d
    Adding up, D >= sigma_k (d - C_k) >= 0, as sigma_k >= 0
Otherwise:
    For 1 <= j <= k - 1: |C_j - d| - |C_j - C_k| >= d - C_k
    For k <= j <= n: |C_j - d| - |C_j - C_k| = C_k - d
    D >= sigma_{k-1} (d - C_k) >= 0
"""
LATER = Z(d + x) <= Z(d) + x * (w0 + sp.Sum(w[j], (j, 1, n)))
ONE_TERM = "For 1 <= j <= n: |C_j - d - x| <= |C_j - d| + x\n"
a, b, c = sp.symbols("a b c", real=True)


def lemma_3(text):
    return check_proof(Z(C[k]) <= Z(d), text, MEDIAN, [A, T, sigma], raises=False)


def later(text):
    return check_proof(LATER, text, raises=False)


def statuses(verdict):
    return [line.status for line in verdict.lines]


def plain(text):
    return check_proof(2 * a <= a * a + 1, text, names=[b, c], raises=False)


def test_lemma_3_passes_and_each_line_names_its_grounds():
    verdict = lemma_3(LEMMA_3)
    assert verdict and [line.number for line in verdict.lines] == list(range(1, 10))
    assert "Holds by adding up and multiplying, from lines 3, 4" in repr(verdict)


@pytest.mark.parametrize(
    "text",
    [
        ONE_TERM + "Z(d+x) <= Z(d) + x (w_0 + sum(j=1..n) w_j)",
        ONE_TERM + "Z(d+x) <= Z(d) + x*(w0 + Sum(w[j], (j, 1, n)))",
        ONE_TERM + "so Z(d + x) − Z(d) ≤ w₀x + x·(w₁ + … + wₙ).",
        "For every $j = 1, \\dots, n$ we have $\\left| C_j - d - x \\right| \\le |C_j - d| + x$.\n"
        "Hence $Z(d+x) \\leq Z(d) + x w_0 + x \\sum_{j=1}^{n} w_j$.",
        ONE_TERM + "Z(d + x)\n  <= Σ_j w_j (|C_j - d| + x) + w_0 (d + x), as x >= 0\n"
        "  = Z(d) + x (w_0 + Σ_j w_j)",
        "For ١ <= j <= n: abs(C_j - d - x) <= abs(C_j - d) + x\nZ(d+x) <= Z(d) + x w_0 + x Σ w_j",
    ],
)
def test_a_proof_may_be_typed_in_many_ways(text):
    assert later(text), later(text)


@pytest.mark.parametrize(
    ("right", "wrong", "number"),
    [(">= C_k - d", ">= d - C_k", 4), ("1 <= j <= k:", "1 <= j <= n:", 3), ("{k-1}", "k", 9)],
)
def test_a_slip_is_false_at_its_own_line_and_the_numbers_meet_the_hypotheses(right, wrong, number):
    verdict = lemma_3(LEMMA_3.replace(right, wrong))
    assert verdict.summary == f"Line {number} is false."
    assert allowed(Point(verdict.counterexample), MEDIAN)


def test_the_numbers_refute_the_line():
    verdict = later("Z(d + x) <= Z(d) + w_0 x")
    assert truth(Point(verdict.counterexample), Z(d + x) <= Z(d) + w0 * x, []) is False


def test_a_subscript_that_may_lack_its_braces_is_pointed_out():
    assert "needs braces" in repr(lemma_3("sigma_k-1 < 0"))
    assert "needs braces" not in repr(lemma_3("sigma_k - 1 < 0"))


def test_nothing_follows_from_a_false_line():
    assert statuses(later("x < 0\nZ(d + x) <= Z(d) + x (w_0 + Σ w_j)")) == ["false", "too big"]


def test_a_step_that_is_too_big_is_told_its_kind_and_not_the_step():
    said = repr(lemma_3("Z(C_k) <= Z(d)"))
    assert "Too big a step" in said and "`For` line" in said and "sigma" not in said


def test_a_missing_case_is_given_with_numbers():
    said = repr(lemma_3(LEMMA_3.partition("Otherwise")[0]))
    date, times = re.search(r"A case is missing.* d = (\d+).* C\[1\] = (\d+)", said).groups()
    assert "k = 1" in said and int(date) < int(times)


@pytest.mark.parametrize("text", ["", "This is obvious.", "We must show that Z(C_k) <= Z(d)."])
def test_words_prove_nothing(text):
    verdict = lemma_3(text)
    assert not verdict and "It is left to show that" in repr(verdict)


@pytest.mark.parametrize(
    "text",
    [
        "Suppose Z(C_k) <= Z(d).\nThen Z(C_k) <= Z(d)",
        "If 1 < 0: Z(C_k) <= Z(d)",
        "Let d = C_k\nZ(C_k) <= Z(d)",
        "For n + 1 <= j <= 0: w_j < 0\nZ(C_k) <= Z(d)",
    ],
)
def test_the_claim_cannot_be_supposed(text):
    assert not lemma_3(text)


@pytest.mark.parametrize("text", ["a / a = 1", "Let u = 1/b\nu b = 1"])
def test_a_divisor_may_not_be_zero(text):
    assert "false" in statuses(plain(text))
    assert set(statuses(plain("If a != 0 and b != 0:\n  " + text.replace("\n", "\n  ")))) == {
        "holds"
    }


def test_a_sum_may_not_run_backwards():
    assert statuses(lemma_3("sum(j=k+2..n) w_j >= 0")) == ["false"]


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("|a|b|c| >= 0", "Bars can pair in two ways"),
        ("a/b c = 1", "Add brackets"),
        ("|a - b >= 0", "A closing `|` is missing"),
        ("a + ? >= 0", "That is a gap"),
        ("For 1 >= j <= 3: a = a", "must point one way"),
        ("z >= 0", "The letters here are"),
        ("(" * 13 + "a" + ")" * 13 + " = a", "nested only 12 deep"),
        ("a = a\n" * 61, "may have 60 lines"),
        ("a" + " + a" * 200 + " = a", "500 characters"),
        ("__import__('os').getcwd() = a", "Reading stopped"),
    ],
)
def test_what_cannot_be_read_says_why(text, advice):
    verdict = plain(text)
    assert statuses(verdict) == ["unreadable"] and advice in repr(verdict)


def test_a_letter_before_a_bracket_is_a_factor_and_a_function_is_called():
    assert statuses(later("d (x + 1) = d x + d\nZ (d) = Z(d + 0)")) == ["holds", "holds"]


@pytest.mark.parametrize(
    "text",
    [
        "<script>alert(1)</script>",
        "So <img src=x onerror=alert(1)> a = a",
        "Look [here](javascript:alert) and ![there](x.png)",
        "a = a # </em></div> **bold** `code` \\(\\href{x}{y}\\)",
    ],
)
def test_what_was_typed_stays_text(text):
    html = MarkdownIt("commonmark").render(plain(text)._repr_markdown_())
    assert set(re.findall(r"<(\w+)", html)) <= {
        "div",
        "p",
        "strong",
        "em",
        "code",
        "small",
        "br",
        "span",
    }
    assert html.count("<div") == html.count("</div>") and "<strong>bold" not in html


def test_it_raises_as_the_other_checks_do():
    with pytest.raises(ProofError, match="Line 1 is false"):
        check_proof(2 * a <= a * a + 1, "a >= 0")
    with pytest.raises(ProofError, match="as text"):
        check_proof(2 * a <= a * a + 1, ["a^2 >= 0"])


def test_after_an_edit_only_the_lines_from_there_on_are_judged(monkeypatch):
    lemma_3(LEMMA_3)
    links, judged = [], following.judged
    monkeypatch.setattr(following, "judged", lambda x, *more: links.append(x) or judged(x, *more))
    assert lemma_3(LEMMA_3.rstrip() + " + 0")
    assert len(links) == 2


def test_the_second_judge_overrules_a_faulty_rule(monkeypatch):
    monkeypatch.setattr(judging, "step_grounds", lambda *_: set())
    try:
        assert statuses(lemma_3("Z(d) <= Z(C_k) + 0")) == ["false"]
    finally:
        _written._progress.cache_clear()
