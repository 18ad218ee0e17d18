package fields

import (
	"cmp"
	"strings"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
)

// A binding ties the text of an entry to a value in the scenario.
type binding struct {
	get func(solver.Scenario) string
	set func(*solver.Scenario, string) error
	// display turns the value into the entry's text.
	display func(value string) string
	// explain may have a better message about a faulty value than the solver's.
	explain func(value string) string
}

type numberAccess struct {
	get func(solver.Scenario) solver.Number
	set func(*solver.Scenario, solver.Number)
}

func numberAt(at func(*solver.Scenario) *solver.Number) numberAccess {
	return numberAccess{
		get: func(s solver.Scenario) solver.Number { return *at(&s) },
		set: func(s *solver.Scenario, n solver.Number) { *at(s) = n },
	}
}

// doubtful marks text that the solver would read although its spelling is ambiguous, like 1.500.
const doubtful = "?"

func (f *Form) bindNumber(entry *Entry, spec Spec, number numberAccess, report func(string)) {
	parse := spec.Parse
	if parse == nil {
		parse = entrytext.Parse
	}
	computes := func(text string) bool {
		_, err := f.doc.Scenario().Evaluate(solver.Number(text))
		return err == nil
	}
	explain := func(value string) string {
		_, err := parse(strings.TrimSuffix(value, doubtful))
		return messageOf(err)
	}
	f.bind(entry, spec, binding{
		get: func(s solver.Scenario) string { return string(number.get(s)) },
		set: func(s *solver.Scenario, text string) error {
			n, err := parse(text)
			if err != nil {
				if n = solver.Number(strings.TrimSpace(text)); computes(text) {
					n += doubtful
				}
			}
			number.set(s, n)
			return nil
		},
		display: func(value string) string {
			if typed := strings.TrimSuffix(value, doubtful); explain(value) != "" && computes(typed) {
				return typed
			}
			if !computes(value) {
				return value
			}
			return entrytext.Show(solver.Number(value))
		},
		explain: explain,
	}, report)
}

func (f *Form) bind(entry *Entry, spec Spec, b binding, report func(problem string)) {
	// value is the scenario's text. While it is the reading of what was typed, the typing stays.
	var value, refusal string
	// broken is the key of another value that typing here has made wrong, as a parameter can a rate.
	var broken string
	show := func(s solver.Scenario) {
		if current := b.get(s); current != value {
			value, refusal, broken = current, "", ""
			entry.Set(b.display(value))
		}
		problem := f.doc.Problem(spec.Key)
		if problem != "" {
			problem = cmp.Or(b.explain(value), problem)
		} else if elsewhere := f.doc.Problem(broken); elsewhere != "" {
			problem = edit.PlaceOf(broken).Words(s) + ": " + elsewhere
		} else {
			broken = ""
		}
		report(cmp.Or(refusal, problem))
	}
	f.Watch(show)
	live := f.Live()
	entry.bound = true
	entry.OnTyped = func(text string) {
		if !live() {
			return
		}
		toBlame := f.doc.Valid() || broken != "" || f.doc.Problem(spec.Key) != "" && len(f.doc.Problems()) == 1
		f.doc.Adjust("type "+spec.Key, editLabel(spec), func(s *solver.Scenario) {
			refusal = messageOf(b.set(s, text))
			value = b.get(*s)
		})
		if live() {
			if toBlame && !f.doc.Valid() {
				broken = f.doc.Problems()[0].Key
			}
			if message := b.explain(value); message != "" {
				f.doc.Reword(spec.Key, message)
			}
			show(f.doc.Scenario())
		}
	}
	entry.OnLeft = func() {
		f.doc.EndGesture()
		if live() {
			refusal = ""
			entry.Set(b.display(value))
			show(f.doc.Scenario())
		}
	}
}
