package solvetab

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"fyne.io/fyne/v2"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
)

// settingsForm edits how the scenario is solved. Settings are no part of the document.
type settingsForm struct {
	bench   *workbench.Bench
	doc     *workbench.Document
	config  *Config
	changed func()
	// chosen keeps the settings of every job and method; request picks out those that apply.
	chosen solver.Settings
	sweep  sweepChoice
	// bandDraws is apart from chosen.Draws, which are the fewer draws of a robust plan.
	bandDraws       int
	ignorePosterior bool
	// offered is the doubt that the fields on show were built for.
	offered doubt

	jobs   *fields.Tabs
	top    *fyne.Container
	method *fields.Section
	// methodFields is the content of method.
	methodFields *fyne.Container
	// inputs are those on show, and faults says what is wrong with their text, both by key.
	inputs map[string]*fields.Input
	faults map[string]string
}

func newSettingsForm(bench *workbench.Bench, config *Config, changed func()) *settingsForm {
	f := &settingsForm{bench: bench, doc: bench.Doc, config: config, changed: changed, top: fields.Column(), methodFields: fields.Column()}
	names := []string{config.Verb}
	for _, kind := range f.kinds()[1:] {
		names = append(names, format.Capital(string(kind)))
	}
	f.jobs = fields.NewSegments(names, func(i int) {
		f.chosen.Kind = f.kinds()[i]
		f.rebuildAndTell()
	})
	f.method = fields.NewSection("", false, func() []fyne.CanvasObject { return []fyne.CanvasObject{f.methodFields} })
	f.doc.OnChange(f.followTargets)
	f.doc.OnChange(f.followDoubt)
	bench.Posterior.Listen(f.followDoubt)
	return f
}

func (f *settingsForm) kinds() []solver.Kind {
	if f.config.Kind == solver.KindOptimise {
		return []solver.Kind{f.config.Kind, solver.KindFrontier, solver.KindSimulate, solver.KindSweep}
	}
	return []solver.Kind{f.config.Kind, solver.KindSimulate, solver.KindSweep}
}

func (f *settingsForm) reset() { f.adopt(store.Run{}) }

func (f *settingsForm) adopt(run store.Run) {
	f.chosen = run.Settings
	if r := run.Result; r != nil {
		f.chosen.Kind, f.chosen.Regime, f.chosen.Method = r.Kind, r.Regime, r.Method
	}
	if !slices.Contains(f.kinds(), f.chosen.Kind) {
		f.chosen.Kind = f.config.Kind
	}
	if f.bandDraws, f.ignorePosterior = 0, false; !f.chosen.Robust {
		if run.Result != nil && run.Result.Forecast != nil {
			f.bandDraws = run.Result.Forecast.Draws
		}
		f.chosen.Draws = 0
	}
	f.chosen.Regime = cmp.Or(f.chosen.Regime, f.config.Regimes(f.doc.Scenario())[0].Value)
	f.sweep = sweepChoiceOf(run.Settings.Sweep)
	f.rebuild()
}

// request returns the settings that apply to the job and method chosen.
func (f *settingsForm) request() solver.Settings {
	c := f.chosen
	s := solver.Settings{Kind: c.Kind, Regime: c.Regime, Method: c.Method, Tolerance: c.Tolerance}
	switch {
	case c.Kind == solver.KindSimulate:
		s.Agents, s.Repeats, s.Seed = c.Agents, c.Repeats, c.Seed
	case c.Kind == solver.KindSweep:
		s.Sweep = f.sweep.settings()
	case f.robust():
		s.Robust, s.Confidence, s.Draws, s.Seed, s.Sample = true, c.Confidence, c.Draws, c.Seed, f.sample()
	case c.Method == solver.MethodEuler:
		s.Step, s.Iterations = c.Step, c.Iterations
	case c.Method == solver.MethodNeural:
		s.Agents, s.Iterations, s.Seed, s.Network, s.Tolerance = c.Agents, c.Iterations, c.Seed, c.Network, 0
	}
	return s
}

// problem says what keeps the settings from being used, or is "".
func (f *settingsForm) problem() string {
	if f.chosen.Kind == solver.KindSweep && f.sweep.problem() != "" {
		return f.sweep.problem()
	}
	if keys := slices.Sorted(maps.Keys(f.faults)); len(keys) > 0 {
		return f.faults[keys[0]]
	}
	return ""
}

// flag shows the solver's complaints at their fields, until something is typed.
func (f *settingsForm) flag(problems []solver.Problem) {
	for _, p := range problems {
		if input := f.inputs[p.Key]; input != nil {
			input.SetProblem(p.Message)
			if slices.Contains(f.methodFields.Objects, fyne.CanvasObject(input)) {
				f.method.SetOpen(true)
			}
		}
	}
}

func (f *settingsForm) rebuildAndTell() {
	f.rebuild()
	f.changed()
}

func (f *settingsForm) rebuild() {
	c := &f.chosen
	f.inputs, f.faults = map[string]*fields.Input{}, map[string]string{}
	f.offered = f.doubt()
	f.methodFields.Objects = f.methodSettings()
	f.jobs.Select(slices.Index(f.kinds(), c.Kind))
	regimes := f.config.Regimes(f.doc.Scenario())
	regime := fields.NewChoice(fields.Spec{Key: "regime", Label: f.config.RegimeLabel}, regimes, c.Regime, func(r solver.Regime) {
		c.Regime = r
		f.rebuildAndTell()
	})
	f.top.Objects = []fyne.CanvasObject{regime}
	switch c.Kind {
	case solver.KindFrontier:
		f.top.Objects = append(f.top.Objects, fields.Card(fields.NewHint(
			"Finds the best plan again and again as the price of a death rises, to show what each further life costs. "+
				"Click a point to see its plan.")))
	case solver.KindSimulate:
		f.top.Objects = append(f.top.Objects, f.simulationFields())
	case solver.KindSweep:
		f.top.Objects = append(f.top.Objects, f.sweepFields())
	}
	f.top.Objects = append(f.top.Objects, f.futureFields()...)
	f.method.SetTitle("Method: " + strings.ToLower(methods[c.Method].Label[:1]) + methods[c.Method].Label[1:])
	f.top.Refresh()
	f.methodFields.Refresh()
}

var methods = map[solver.Method]fields.Option[solver.Method]{
	solver.MethodODE:    {Value: solver.MethodODE, Label: "Precise (ode)", Hint: "Fast, and chooses its own time steps to reach the accuracy asked for."},
	solver.MethodEuler:  {Value: solver.MethodEuler, Label: "Fixed steps (euler)", Hint: "The paper's Algorithm 3. It is less accurate, and fails on hard cases."},
	solver.MethodNeural: {Value: solver.MethodNeural, Label: "Networks (neural)", Hint: "The paper's Algorithm 2: networks trained on simulated populations."},
}

func (f *settingsForm) methodSettings() []fyne.CanvasObject {
	c, allowed := &f.chosen, []solver.Method{solver.MethodODE}
	if c.Kind == f.config.Kind {
		allowed = f.config.Methods(c.Regime)
	}
	if !slices.Contains(allowed, c.Method) {
		f.setMethod(solver.MethodODE)
	}
	var options []fields.Option[solver.Method]
	for _, method := range allowed {
		options = append(options, methods[method])
	}
	objects := []fyne.CanvasObject{fields.NewChoice(fields.Spec{Key: "method", Label: "Method"}, options, c.Method, func(m solver.Method) {
		f.setMethod(m)
		f.rebuildAndTell()
	})}
	switch c.Method {
	case solver.MethodEuler:
		return append(objects,
			decimal(f, fields.Spec{Key: "step", Label: "Time step", Unit: "days", Placeholder: "0.01"}, &c.Step),
			decimal(f, fields.Spec{Key: "tolerance", Label: "Tolerance", Placeholder: "1e-6", Hint: "It stops when a sweep changes less than this."}, &c.Tolerance),
			whole(f, fields.Spec{Key: "iterations", Label: "Most sweeps", Placeholder: "200"}, &c.Iterations))
	case solver.MethodNeural:
		return append(objects,
			whole(f, fields.Spec{Key: "agents", Label: "People in each sample"}, &c.Agents),
			whole(f, fields.Spec{Key: "network.batch", Label: "Samples for each step (batch)", Placeholder: "1"}, &c.Network.Batch),
			whole(f, fields.Spec{Key: "network.layers", Label: "Hidden layers", Placeholder: "2"}, &c.Network.Layers),
			whole(f, fields.Spec{Key: "network.width", Label: "Width of a layer", Placeholder: "32"}, &c.Network.Width),
			whole(f, fields.Spec{Key: "iterations", Label: "Training steps (iterations)"}, &c.Iterations),
			decimal(f, fields.Spec{Key: "network.learning_rate", Label: "Learning rate", Placeholder: "0.02"}, &c.Network.LearningRate),
			f.seed())
	}
	objects = append(objects, decimal(f, fields.Spec{
		Key: "tolerance", Label: "Accuracy", Hint: "The relative error allowed in the headline figures, such as 1e-6.",
	}, &c.Tolerance))
	return append(objects, f.bandSettings()...)
}

// setMethod clears the number of iterations, which means something else to each method.
func (f *settingsForm) setMethod(m solver.Method) {
	if m != f.chosen.Method {
		f.chosen.Method, f.chosen.Iterations = m, 0
	}
}

func (f *settingsForm) simulationFields() fyne.CanvasObject {
	return fields.Card(
		fields.NewHint("Plays the epidemic out person by person, many times over, to show what chance can do."),
		whole(f, fields.Spec{Key: "agents", Label: "Agents", Hint: "The detail of the simulation, up to 10 million. Small numbers are always followed person by person."}, &f.chosen.Agents),
		whole(f, fields.Spec{Key: "repeats", Label: "Repeats", Placeholder: "100"}, &f.chosen.Repeats),
		f.seed())
}

func (f *settingsForm) seed() fyne.CanvasObject {
	return whole(f, fields.Spec{Key: "seed", Label: "Seed", Placeholder: "0", Hint: "The same seed gives the same result."}, &f.chosen.Seed)
}
