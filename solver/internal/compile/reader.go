package compile

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"cordon/solver/internal/formula"
	"cordon/solver/spec"
)

// A place is the key of a value. It becomes text only when something is wrong there.
type place struct {
	table string
	// row counts from 1; 0 is a table that is not a list.
	row          int
	field, entry string
}

func (p place) at(field string) place {
	p.field = field
	return p
}

func (p place) of(entry string) place {
	p.entry = entry
	return p
}

func (p place) String() string {
	key := p.table
	if p.row > 0 {
		key += "[" + strconv.Itoa(p.row) + "]"
	}
	for _, part := range []string{p.field, formula.Shorten(p.entry)} {
		if part != "" {
			key += "." + part
		}
	}
	return strings.TrimPrefix(key, ".")
}

// A bounds is the range that a value must lie in, and says whether the value may vary.
type bounds struct {
	low, high float64
	varying   bool
}

func within(low, high float64) bounds { return bounds{low: low, high: high} }

func (b bounds) mayVary() bounds {
	b.varying = true
	return b
}

var (
	anyAmount      = within(-MaxAmount, MaxAmount)
	positiveAmount = within(0, MaxAmount)
	levelBounds    = within(0, maxLevel)
	rateBounds     = within(0, maxRate).mayVary()
)

// A reader turns a scenario's text into numbers, and collects what is wrong instead of stopping.
// A faulty value reads as its default.
type reader struct {
	scope *formula.Scope
	binder
	groups     int
	stateNames []string
	groupNames []string
	deceased   []bool
	problems   []spec.Problem
	textRead   int
}

// maxProblems keeps a thoroughly wrong scenario from costing time and memory.
const maxProblems = 100

func (r *reader) fault(at place, message string) {
	if len(r.problems) < maxProblems {
		r.problems = append(r.problems, spec.Problem{Key: at.String(), Message: message})
	}
}

func (r *reader) err() error {
	if len(r.problems) == 0 {
		return nil
	}
	return &spec.InputError{Problems: r.problems}
}

// affordable counts n against the limit on all formula text.
func (r *reader) affordable(at place, n spec.Number) bool {
	before := r.textRead
	if r.textRead += len(n); before <= maxFormulaText && r.textRead > maxFormulaText {
		r.fault(at, fmt.Sprintf("the numbers and formulas up to here fill more than %d MB; use fewer or shorter ones", maxFormulaText>>20))
	}
	return r.textRead <= maxFormulaText && len(r.problems) < maxProblems
}

// values evaluates n to one term or one for each group. It returns nil if n is faulty.
func (r *reader) values(at place, n spec.Number, b bounds) []formula.Term {
	if !r.affordable(at, n) {
		return nil
	}
	terms, err := r.scope.Terms(string(n))
	if err != nil {
		if !errors.Is(err, formula.ErrInherited) {
			r.fault(at, err.Error())
		}
		return nil
	}
	for g, x := range terms {
		switch {
		case x.Varies() && !b.varying:
			r.fault(at, "this cannot vary, but it uses "+varyingInput(x)+"; give a constant")
			return nil
		case !x.Varies() && !r.holds(x, b.low, b.high):
			where := ""
			if len(terms) > 1 {
				where = r.inGroup(g)
			}
			r.fault(at, fmt.Sprintf("the value is %.6g%s; give one from %g to %g", x.Value, where, b.low, b.high))
			return nil
		}
	}
	return terms
}

// inGroup names a group for a message, if there are several.
func (r *reader) inGroup(g int) string {
	if r.groups == 1 {
		return ""
	}
	return fmt.Sprintf(" in group %q", formula.Shorten(r.groupNames[g]))
}

func varyingInput(x formula.Term) string {
	switch {
	case x.Depends&formula.OnShares != 0:
		return "people or share"
	case x.Depends&formula.OnLever != 0:
		return "a lever"
	}
	return "the day, or a parameter that changes"
}

func blank(n spec.Number) bool { return strings.TrimSpace(string(n)) == "" }

// perGroup fills dst, which has one entry for each group, unless n is empty or faulty.
func (r *reader) perGroup(dst []formula.Term, at place, n spec.Number, b bounds) {
	if !blank(n) {
		r.required(dst, at, n, b)
	}
}

// required is perGroup for a value without a default.
func (r *reader) required(dst []formula.Term, at place, n spec.Number, b bounds) {
	if terms := r.values(at, n, b); terms != nil {
		for g := range dst {
			dst[g] = formula.At(terms, g)
		}
	}
}

func differ(terms []formula.Term) bool {
	return slices.ContainsFunc(terms, func(x formula.Term) bool { return !x.Same(terms[0]) })
}

// single reads a value that all groups share and that has no default.
func (r *reader) single(at place, n spec.Number, b bounds) formula.Term {
	if terms := r.values(at, n, b); differ(terms) {
		r.fault(at, "this cannot differ between groups; give a single number")
	} else if terms != nil {
		return terms[0]
	}
	return formula.Constant(max(0, b.low))
}

// optional is single for a value with a default.
func (r *reader) optional(at place, n spec.Number, b bounds, fallback float64) formula.Term {
	if blank(n) {
		return formula.Constant(fallback)
	}
	return r.single(at, n, b)
}

// day reads a day or a date.
func (r *reader) day(at place, n spec.Number, b bounds) formula.Term {
	if err := r.scope.CheckDay(string(n)); err != nil {
		r.fault(at, err.Error())
		return formula.Constant(max(0, b.low))
	}
	return r.single(at, n, b)
}

// idle refuses a key that is given where it would have no effect.
func (r *reader) idle(given bool, at place, remedy string) {
	if given {
		r.fault(at, "this has no effect here; "+remedy)
	}
}

func (r *reader) apply(op formula.Op, a, b formula.Term) formula.Term {
	return r.scope.Tape.Apply(op, a, b)
}

func repeated(value float64, n int) []formula.Term {
	return slices.Repeat([]formula.Term{formula.Constant(value)}, n)
}

// find returns the index of a state or group, or −1.
func (r *reader) find(at place, kind, name string, known []string) int {
	i := slices.Index(known, name)
	if i < 0 && len(r.problems) < maxProblems {
		r.fault(at, fmt.Sprintf("there is no %s %q; %s", kind, formula.Shorten(name), formula.Suggest(name, known)))
	}
	return i
}

// findAll returns the indices of those names that are known.
func (r *reader) findAll(at place, kind string, names, known []string) []int {
	var found []int
	for _, name := range names {
		if i := r.find(at, kind, name, known); slices.Contains(found, i) {
			r.fault(at, fmt.Sprintf("%s %q is listed twice; remove one", kind, formula.Shorten(name)))
		} else if i >= 0 {
			found = append(found, i)
		}
	}
	return found
}

// byState overwrites the entries of dst, by cell, for the states that a table names. Unless
// forDeceased, it refuses deceased states.
func (r *reader) byState(dst []formula.Term, at place, table spec.ByState, b bounds, forDeceased bool) {
	var seen [maxStates]bool
	for _, entry := range table {
		at.entry = entry.State
		i := r.find(at, "state", entry.State, r.stateNames)
		switch {
		case i < 0:
		case seen[i]:
			r.fault(at, "this state is listed twice; remove one")
		case r.deceased[i] && !forDeceased:
			r.fault(at, "a deceased state has no level and no contacts; remove this entry")
		default:
			seen[i] = true
			r.perGroup(dst[i*r.groups:(i+1)*r.groups], at, entry.Value, b)
		}
	}
}

// living returns a value by cell, with 0 for the deceased.
func (r *reader) living(value float64) []formula.Term {
	cells := make([]formula.Term, len(r.deceased)*r.groups)
	for i := range cells {
		if !r.deceased[i/r.groups] {
			cells[i] = formula.Constant(value)
		}
	}
	return cells
}

// checkName refuses a name that is empty, too long or among the earlier ones.
func (r *reader) checkName(at place, name string, earlier []string) {
	switch {
	case strings.TrimSpace(name) == "":
		r.fault(at, "a name is missing; give one")
	case utf8.RuneCountInString(name) > maxNameLength:
		r.fault(at, fmt.Sprintf("the name is longer than %d characters; shorten it", maxNameLength))
	case slices.Contains(earlier, name):
		r.fault(at, fmt.Sprintf("the name %q is used twice; rename one", formula.Shorten(name)))
	}
}
