package modeltab

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"

	"cordon/solver"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
)

// fitChoices are a fit's settings as the user left them, typing errors included.
type fitChoices struct {
	unknowns map[string]*unknown
	loss     solver.Loss
	regime   solver.Regime
	starts   string
	until    string
	// posterior asks for draws as well.
	posterior bool
	seed      uint64
	// parameters are the names that unknowns goes by.
	parameters []string
}

type unknown struct {
	chosen          bool
	lowest, highest string
}

func newFitChoices(s solver.Scenario, from solver.Settings) fitChoices {
	c := fitChoices{
		unknowns: map[string]*unknown{}, parameters: edit.ParameterNames(s), seed: from.Seed,
		loss: from.Fit.Loss, regime: cmp.Or(from.Regime, solver.FixedPolicy),
		until: string(from.Fit.Until), posterior: from.Fit.Posterior,
	}
	if from.Kind == solver.KindFit {
		c.loss = cmp.Or(c.loss, solver.LeastSquares)
	}
	if from.Fit.Starts > 0 {
		c.starts = strconv.Itoa(from.Fit.Starts)
	}
	show := func(bound *float64) string {
		if bound == nil {
			return ""
		}
		return entrytext.Show(entrytext.Exact(*bound))
	}
	for _, u := range from.Fit.Vary {
		c.unknowns[u.Name] = &unknown{true, show(u.Lowest), show(u.Highest)}
	}
	return c
}

// followRenames keeps an unknown with its parameter when that is renamed.
func (c *fitChoices) followRenames(s solver.Scenario) {
	names := edit.ParameterNames(s)
	for old, name := range edit.Renames(c.parameters, names) {
		if u := c.unknowns[old]; u != nil {
			c.unknowns[name] = u
			delete(c.unknowns, old)
		}
	}
	c.parameters = names
}

// settings reads the choices, or says what is wrong with them.
func (c *fitChoices) settings(s solver.Scenario) (solver.Settings, error) {
	settings := solver.Settings{Kind: solver.KindFit, Regime: c.regime, Seed: c.seed, Fit: solver.FitSettings{
		Loss: c.lossFor(s), Posterior: c.posterior,
	}}
	var err error
	if settings.Fit.Until, err = entrytext.DayIn(s.StartDate, c.until); err != nil {
		return settings, fmt.Errorf("in the last day to fit, %w", err)
	}
	if settings.Fit.Starts, err = readStarts(c.starts); err != nil {
		return settings, fmt.Errorf("in the number of starts, %w", err)
	}
	for _, target := range s.Variables() {
		if u := c.unknowns[target.Name]; u != nil && u.chosen {
			vary, err := u.read(target.Name)
			if err != nil {
				return settings, fmt.Errorf("in the bounds of %s, %w", target.Name, err)
			}
			settings.Fit.Vary = append(settings.Fit.Vary, vary)
		}
	}
	return settings, nil
}

// lossFor is the loss chosen or, failing that, the one that suits the data.
func (c *fitChoices) lossFor(s solver.Scenario) solver.Loss {
	counts := s.Population != "" && !slices.ContainsFunc(s.Observed, func(o solver.Observation) bool {
		return o.Measure != solver.MeasureNew || slices.ContainsFunc(o.Values, func(v float64) bool { return v < 0 || v != math.Trunc(v) })
	})
	if counts {
		return cmp.Or(c.loss, solver.NegativeBinomial)
	}
	return cmp.Or(c.loss, solver.LeastSquares)
}

func readStarts(text string) (int, error) {
	if strings.TrimSpace(text) == "" {
		return 0, nil
	}
	return entrytext.Whole(text)
}

func readBound(text string) (*float64, error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	x, err := entrytext.Float(text)
	return &x, err
}

func (u *unknown) read(name string) (solver.Unknown, error) {
	lowest, errLowest := readBound(u.lowest)
	highest, errHighest := readBound(u.highest)
	err := cmp.Or(errLowest, errHighest)
	if err == nil && lowest != nil && highest != nil && *lowest >= *highest {
		err = fmt.Errorf("the lowest, %g, is not below the highest; change one of the two", *lowest)
	}
	return solver.Unknown{Name: name, Lowest: lowest, Highest: highest}, err
}

func (p *fitPanel) shape(s solver.Scenario) string {
	shape := fmt.Sprint(p.restored, len(s.Observed) > 0)
	for _, target := range s.Variables() {
		shape += "\x00" + target.Name
	}
	return shape
}

func (p *fitPanel) page(f *fields.Form) []fyne.CanvasObject {
	s := p.bench.Doc.Scenario()
	if len(s.Observed) == 0 {
		return []fyne.CanvasObject{fields.Row(fields.NewHint("A fit needs data to follow."), p.tab.importSeriesButton())}
	}
	c := &p.choices
	series := fields.NewHint("")
	loss := fields.NewChoice(fields.Spec{Key: "fit.loss", Label: "Misfit"}, []fields.Option[solver.Loss]{
		{Value: solver.NegativeBinomial, Label: "Negative binomial", Hint: "For real counts, which scatter more than chance alone explains."},
		{Value: solver.Poisson, Label: "Poisson likelihood", Hint: "For counts: a miss weighs more where the count is small."},
		{Value: solver.LeastSquares, Label: "Least squares", Hint: "Every miss counts alike, so the largest values decide."},
	}, c.loss, func(loss solver.Loss) { c.loss = loss; p.update() })
	f.Watch(func(s solver.Scenario) {
		loss.Set(c.lossFor(s))
		series.SetText("The search starts from the present values, and follows " + seriesInWords(s) + ".")
	})
	posterior := fields.NewCheck("Sample the posterior", c.posterior, func(on bool) {
		c.posterior = on
		p.update()
	})
	return []fyne.CanvasObject{
		fields.Tight(fields.NewHeading("What to estimate"), series),
		p.unknownList(f),
		fields.NewHeading("How"),
		fields.NewInput(fields.Spec{
			Key: "fit.until", Label: "Fit up to", Wide: true, Placeholder: "the end",
			Hint: "A day or date. Later data are kept back, to show how well the fit foretells them.",
		}, c.until, func(text string) error {
			c.until = text
			p.update()
			_, err := entrytext.DayIn(p.bench.Doc.Scenario().StartDate, text)
			return err
		}),
		fields.NewField(fields.Spec{
			Key:  "fit.posterior",
			Hint: "Finds all the values that the data allow, for bands and robust plans. A parameter's range is its prior.",
		}, posterior),
		loss,
		fields.NewChoice(fields.Spec{Key: "regime", Label: "Behaviour"}, []fields.Option[solver.Regime]{
			{Value: solver.FixedPolicy, Label: "People adapt", Hint: "They weigh the risk, as in the Equilibrium tab."},
			{Value: solver.FreeSpread, Label: "Nobody adapts", Hint: "They keep to the levels, whatever the risk."},
		}, c.regime, func(regime solver.Regime) { c.regime = regime; p.update() }),
		fields.NewInput(fields.Spec{Key: "fit.starts", Label: "Starts", Placeholder: "automatic", Hint: "More starting points guard against a false best fit."},
			c.starts, func(text string) error {
				c.starts = text
				p.update()
				_, err := readStarts(text)
				return err
			}),
	}
}

func seriesInWords(s solver.Scenario) string {
	if len(s.Observed) == 1 {
		return cmp.Or(s.Observed[0].Name, "the observed series")
	}
	return fmt.Sprintf("all %d observed series at once", len(s.Observed))
}

func (p *fitPanel) unknownList(f *fields.Form) fyne.CanvasObject {
	var all []edit.Estimable
	f.Watch(func(s solver.Scenario) { all = edit.Estimables(s) })
	s := p.bench.Doc.Scenario()
	rows := func(fold string) *fyne.Container {
		list := fields.Tight()
		for i, e := range all {
			if foldOf(s, e) == fold {
				list.Objects = append(list.Objects, p.unknownFields(f, func() edit.Estimable { return all[i] }))
			}
		}
		return list
	}
	list := fields.Column(rows(""))
	if len(s.Parameters) == 0 {
		list.Add(fields.NewText("There is no parameter yet. Open a transition and press “Give this rate a slider”."))
	}
	for _, fold := range []string{policyFold, otherFold} {
		inside := slices.DeleteFunc(slices.Clone(all), func(e edit.Estimable) bool { return foldOf(s, e) != fold })
		inUse := slices.ContainsFunc(inside, func(e edit.Estimable) bool {
			u := p.choices.unknowns[e.Name]
			return u != nil && u.chosen
		})
		if len(inside) > 0 {
			list.Add(f.Section(fold, inUse, func() []fyne.CanvasObject { return []fyne.CanvasObject{rows(fold)} }))
		}
	}
	return list
}

// The titles under which what is seldom fitted is folded away.
const (
	policyFold = "Policy periods and rules"
	otherFold  = "Other values"
)

func foldOf(s solver.Scenario, e edit.Estimable) string {
	state, initial := strings.CutSuffix(e.Name, ".initial")
	switch row := edit.ParameterRow(s, e.Name); {
	case e.OfPeriod:
		return policyFold
	case row >= 0 && (e.ByGroup || s.Parameters[row].Lever || edit.IsFormula(s.Parameters[row].Value)),
		row < 0 && initial && !slices.Contains(edit.InfectiousStates(s), state):
		return otherFold
	}
	return ""
}

func (p *fitPanel) unknownFields(f *fields.Form, current func() edit.Estimable) fyne.CanvasObject {
	name := current().Name
	u := cmp.Or(p.choices.unknowns[name], &unknown{})
	p.choices.unknowns[name] = u
	var bounds *fields.Field
	bound := func(key, label string, text *string) fyne.CanvasObject {
		return fields.NewInput(fields.Spec{Key: name + " " + key, Placeholder: label}, *text, func(typed string) error {
			*text = typed
			bounds.SetProblem("")
			if _, err := u.read(name); err != nil {
				bounds.SetProblem(err.Error())
			}
			p.update()
			return nil
		})
	}
	bounds = fields.NewField(fields.Spec{Hint: "Bounds are optional."}, fields.Pair(bound("lowest", "lowest", &u.lowest), bound("highest", "highest", &u.highest)))
	fields.SetVisible(bounds, u.chosen)
	check := fields.NewCheck("", u.chosen, func(on bool) {
		u.chosen = on
		fields.SetVisible(bounds, on)
		f.Refresh()
		p.update()
	})
	line := newItem(func() { check.SetChecked(!check.Checked) })
	line.swatch.Hide()
	f.Watch(func(solver.Scenario) {
		check.Name = "Fit " + current().Title
		line.set(caption{title: current().Title, detail: "now " + string(entrytext.Rounded(current().Value, 6))}, false)
	})
	const indent = 32
	return fields.Tight(fields.NewField(fields.Spec{Key: "vary " + name}, container.NewBorder(nil, nil, check, nil, line)), fields.Inset(0, indent, bounds))
}
