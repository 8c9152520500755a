"""Work a claim out from its text, so that nothing that SymPy does to a formula can hide a fault."""

import ast
import operator
from fractions import Fraction

import sympy as sp
from oracle import Meaningless

SIGNS = {
    **{ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul},
    **{ast.Div: operator.truediv, ast.Pow: operator.pow, ast.Lt: operator.lt},
    **{ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge},
}
PLAIN = {"abs": abs, "Min": min, "Max": max, "Eq": operator.eq, "Ne": operator.ne}
PLAIN |= {"S": Fraction, "Rational": operator.truediv, "floor": lambda x: Fraction(x // 1)}


class Text:
    """`letters` has the symbols, `point` their numbers, and `functions` the named ones' source."""

    def __init__(self, letters, functions, point):
        self.letters, self.point = letters, point
        self.functions = {each.name: each for each in ast.parse(functions).body}
        self.left_a_sign = False  # whether an index took a value that its declaration rules out

    def outcome(self, text):
        """The value, or None where there is none."""
        return self._if_any(ast.parse(text, mode="eval").body, {})

    def _if_any(self, node, scope):
        try:
            return self._of(node, scope)
        except (Meaningless, ZeroDivisionError):
            return None

    def _of(self, node, scope):
        match node:
            case ast.Constant(value):
                return value if isinstance(value, bool) else Fraction(str(value))
            case ast.Name(name):
                return scope[name] if name in scope else self.point(self.letters[name])
            case ast.Subscript(ast.Name(name), place):
                return self.point(self.letters[name][int(self._of(place, scope))])
            case ast.UnaryOp(ast.USub(), part):
                return -self._of(part, scope)
            case ast.UnaryOp(ast.Invert(), part):
                return not self._of(part, scope)
            case ast.BinOp(left, ast.RShift(), right):
                return self._of(
                    ast.BinOp(ast.UnaryOp(ast.Invert(), left), ast.BitOr(), right), scope
                )
            case ast.BinOp(left, ast.BitOr() | ast.BitAnd() as word, right):
                found, enough = (
                    {self._if_any(x, scope) for x in (left, right)},
                    type(word) is ast.BitOr,
                )
                if enough not in found and None in found:
                    raise Meaningless
                return enough if enough in found else not enough
            case ast.BinOp(left, sign, right) | ast.Compare(left, [sign], [right]):
                return SIGNS[type(sign)](self._of(left, scope), self._of(right, scope))
        return self._call(node.func.id, node, scope)

    def _call(self, name, node, scope):
        if name == "Sum":
            return sum(self._each(node.args[0], *node.args[1].elts, scope, True), Fraction(0))
        if name == "for_all":
            return all(self._each(node.args[3], *node.args[:3], scope, False))
        if name == "in_order":
            family, first, last = map(ast.unparse, node.args)
            return self.outcome(f"for_all(g, {first}, {last} - 1, {family}[g] <= {family}[g + 1])")
        if name == "Piecewise":
            pairs = (pair.elts for pair in node.args)
            return next(self._of(value, scope) for value, case in pairs if self._of(case, scope))
        values = [self._of(part, scope) for part in node.args]
        if name in PLAIN:
            return PLAIN[name](*values)
        if name not in self.functions:
            return self.point(self.letters[name](*map(sp.S, values)))
        function = self.functions[name]
        names = [each.arg for each in function.args.args]
        own = dict(
            zip(names[::-1], (self._of(x, {}) for x in function.args.defaults[::-1]), strict=False)
        )
        own |= dict(zip(names, values, strict=False))
        own |= {each.arg: self._of(each.value, scope) for each in node.keywords}
        return self._of(function.body[0].value, own)

    def _each(self, body, index, first, last, scope, is_a_sum):
        first, last = int(self._of(first, scope)), int(self._of(last, scope))
        if is_a_sum and last < first - 1:
            raise Meaningless
        self.left_a_sign |= bool(self.letters[index.id].is_positive and first < 1)
        return (self._of(body, scope | {index.id: Fraction(i)}) for i in range(first, last + 1))
