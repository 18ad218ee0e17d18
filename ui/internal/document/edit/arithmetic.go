package edit

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/entrytext"
)

// Numbers are matched too, so that the e of 1e-3 is not taken for a name.
var word = regexp.MustCompile(`[0-9.]+(?:[eE][+-]?[0-9]+)?|[\pL_][\pL\p{Nd}_]*`)

// builtIn are the names that a formula knows without a parameter, and that one can hide.
var builtIn = []string{"day", "population", "pi", string(solver.Rest)}

// validName leaves it to the solver to say what a formula can call a parameter.
func validName(name string) bool { return solver.Number(name).Uses(name) }

// bracketed returns n in a form that can stand inside any formula.
func bracketed(n solver.Number) solver.Number {
	if text := strings.TrimSpace(string(n)); word.FindString(text) == text {
		return solver.Number(text)
	}
	return "(" + n + ")"
}

// byGroup applies f to two values, entry by entry if either is a list.
func byGroup(a, b solver.Number, f func(a, b solver.Number) solver.Number) solver.Number {
	as, bs := a.Items(), b.Items()
	if as == nil && bs == nil {
		return f(a, b)
	}
	entry := func(whole solver.Number, items []solver.Number, g int) solver.Number {
		if items == nil {
			return whole
		}
		return items[min(g, len(items)-1)]
	}
	items := make([]solver.Number, max(len(as), len(bs)))
	for g := range items {
		items[g] = f(entry(a, as, g), entry(b, bs, g))
	}
	return entrytext.List(items)
}

// ListOrOne is a list, or its only value if all entries are the same.
func ListOrOne(items []solver.Number) solver.Number {
	if len(slices.Compact(slices.Clone(items))) == 1 {
		return items[0]
	}
	return entrytext.List(items)
}

// Sum writes a + b. The empty Number counts as 0.
func Sum(a, b solver.Number) solver.Number {
	if a == "" {
		return b
	}
	return combine(a, "+", b)
}

// Times writes a * b, with no more brackets than it needs. The empty Number counts as 1.
func Times(a, b solver.Number) solver.Number {
	return byGroup(cmp.Or(a, "1"), cmp.Or(b, "1"), func(a, b solver.Number) solver.Number {
		x, plainA := entrytext.Constant(a)
		y, plainB := entrytext.Constant(b)
		switch {
		case plainA && plainB:
			return entrytext.FromFloat(x * y)
		case a == "1":
			return b
		case b == "1":
			return a
		}
		return asFactor(a) + " * " + asFactor(b)
	})
}

func asFactor(n solver.Number) solver.Number {
	depth := 0
	for _, r := range word.ReplaceAllString(string(n), "") {
		switch {
		case r == '(':
			depth++
		case r == ')':
			depth--
		case depth == 0 && (r == '+' || r == '-'):
			return bracketed(n)
		}
	}
	return n
}

// combine writes a + b, a - b or a / b, worked out where both are plain numbers.
func combine(a, operator, b solver.Number) solver.Number {
	if b == "" {
		return a
	}
	return byGroup(a, b, func(a, b solver.Number) solver.Number {
		x, plainA := entrytext.Constant(a)
		y, plainB := entrytext.Constant(b)
		switch {
		case operator == "+" && (!plainA || !plainB):
			return a + " + " + b
		case !plainA || !plainB:
			return bracketed(a) + " " + operator + " " + bracketed(b)
		case operator == "+":
			return entrytext.FromFloat(x + y)
		case operator == "-":
			return entrytext.FromFloat(x - y)
		}
		return entrytext.FromFloat(x / y)
	})
}
