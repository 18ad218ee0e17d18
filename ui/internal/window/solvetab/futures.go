package solvetab

import (
	"cmp"
	"fmt"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/widget/fields"
)

// bandDraws trades the steadiness of a band's edges against the wait for it.
const bandDraws = 200

// futures say which draws the bands are made of. They are no part of a question, since the central result does
// not depend on them. The zero value asks for no bands.
type futures struct {
	draws  int
	seed   uint64
	sample *solver.Sample
}

// doubt is what there is to draw from, and so which fields the form has.
type doubt struct {
	ranges, limits bool
	posterior      *solver.Sample
}

func (f *settingsForm) doubt() doubt {
	s := f.doc.Scenario()
	return doubt{edit.HasRanges(s), len(s.Regulator.Limits) > 0, f.bench.Posterior.Get()}
}

// followDoubt rebuilds the form when the first range or limit comes, the last goes, or a fit hands over its draws.
func (f *settingsForm) followDoubt() {
	if now := f.doubt(); now != f.offered {
		f.ignorePosterior = f.ignorePosterior && now.posterior == f.offered.posterior
		f.rebuild()
	}
}

func (f *settingsForm) sample() *solver.Sample {
	if f.ignorePosterior {
		return nil
	}
	return f.bench.Posterior.Get()
}

func (f *settingsForm) uncertain() bool { return f.sample() != nil || edit.HasRanges(f.doc.Scenario()) }

// drawsFutures reports whether the job and method chosen can take doubt into account.
func (f *settingsForm) drawsFutures() bool {
	return f.chosen.Kind == f.config.Kind && f.chosen.Method == solver.MethodODE
}

func (f *settingsForm) robust() bool {
	return f.chosen.Robust && f.chosen.Regime == solver.FlatContract && f.drawsFutures() && f.uncertain()
}

func (f *settingsForm) futures() futures {
	if !f.uncertain() || !f.drawsFutures() || f.robust() {
		return futures{}
	}
	return futures{cmp.Or(f.bandDraws, bandDraws), f.chosen.Seed, f.sample()}
}

// futureFields are those that every user of doubt should see.
func (f *settingsForm) futureFields() (objects []fyne.CanvasObject) {
	if !f.drawsFutures() {
		return nil
	}
	if sample := f.offered.posterior; sample != nil {
		other := fields.Option[bool]{Value: true, Label: "The ranges alone", Hint: "The fit's draws are not used."}
		if !f.offered.ranges {
			other.Label = "Nothing"
		}
		objects = append(objects, fields.NewChoice(fields.Spec{Key: "sample", Label: "Futures from"}, []fields.Option[bool]{
			{Label: "The fit", Hint: "Its draws of " + format.List(sample.Names) + " make the bands, whatever their sliders say."}, other,
		}, f.ignorePosterior, func(ignore bool) {
			f.ignorePosterior = ignore
			f.rebuildAndTell()
		}))
	}
	if f.chosen.Regime != solver.FlatContract || !f.uncertain() {
		return objects
	}
	check := fields.NewCheck("One plan for all futures (robust)", f.chosen.Robust, func(on bool) {
		f.chosen.Robust = on
		f.rebuildAndTell()
	})
	if !f.robust() {
		const hint = "Now the plan is made for the central guess. Its bands show how it fares in other futures."
		return append(objects, fields.NewField(fields.Spec{Key: "robust", Hint: hint}, check))
	}
	parts := []fyne.CanvasObject{
		fields.NewField(fields.Spec{Key: "robust", Hint: "The plan that costs least on average, checked on fresh futures."}, check),
	}
	if f.offered.limits {
		parts = append(parts, f.percent(fields.Spec{
			Key: "confidence", Label: "Keep each limit in", Unit: "of futures", Placeholder: "90%",
		}, &f.chosen.Confidence))
	}
	return append(objects, fields.Card(append(parts,
		whole(f, fields.Spec{Key: "draws", Label: "Futures to plan for", Placeholder: "50", Hint: "More take longer, and keep the limits more surely."},
			&f.chosen.Draws))...))
}

// bandSettings stand among those of the method.
func (f *settingsForm) bandSettings() []fyne.CanvasObject {
	switch {
	case f.robust():
		return []fyne.CanvasObject{f.seed()}
	case f.futures() == futures{}:
		return nil
	}
	return []fyne.CanvasObject{whole(f, fields.Spec{
		Key: "draws", Label: "Futures for the bands", Placeholder: fmt.Sprint(bandDraws),
		Hint: "Results with the same number and seed are compared future by future.",
	}, &f.bandDraws), f.seed()}
}
