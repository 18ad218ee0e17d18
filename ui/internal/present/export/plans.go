package export

import (
	"cordon/solver"
	"cordon/ui/internal/present/findings"
)

// planSheet has every level and lever of every step, unrounded.
func planSheet(name string, r findings.Run, steps []solver.PlanStep) sheet {
	s := sheet{name: name, rows: len(steps)}
	s.addSteps(r, func(row int) solver.PlanStep { return steps[row] })
	return s
}

func (s *sheet) addSteps(r findings.Run, step func(row int) solver.PlanStep) {
	s.addSpan(r, func(row int) solver.Span { return solver.Span{From: step(row).From, To: step(row).To} })
	for _, state := range r.Scenario.States {
		for g := 0; g < r.Groups() && !state.Deceased; g++ {
			name := "level " + state.Name
			if len(r.Scenario.Groups.Names) > 0 {
				name += " " + r.Scenario.Groups.Names[g]
			}
			s.add(name, func(row int) cell {
				if levels := step(row).Levels[state.Name]; len(levels) > 0 {
					return number(levels[min(g, len(levels)-1)])
				}
				return number(1)
			})
		}
	}
	for _, p := range r.Scenario.Parameters {
		if p.Lever {
			s.add("lever "+p.Name, func(row int) (c cell) {
				c.number, c.isNumber = step(row).Set[p.Name]
				return c
			})
		}
	}
}

func (s *sheet) addSpan(r findings.Run, span func(row int) solver.Span) {
	s.add("from day", func(row int) cell { return number(span(row).From) })
	s.add("until day", func(row int) cell { return number(span(row).To) })
	if r.Units.Start != nil {
		s.add("first date", func(row int) cell { return date(r.Units.Nearest(span(row).From)) })
		s.add("last date", func(row int) cell { return date(r.Units.Nearest(r.LastDay(span(row)))) })
	}
}

func spellsSheet(r findings.Run) sheet {
	spells := r.Result.Spells
	s := sheet{name: "Spells", rows: len(spells)}
	s.add("rule", func(row int) cell { return text(r.Rule(spells[row].Rule)) })
	s.addSpan(r, func(row int) solver.Span { return solver.Span{From: spells[row].From, To: spells[row].To} })
	return s
}

func frontierSheet(r findings.Run) sheet {
	points := r.Result.Frontier
	s := sheet{name: "Frontier", rows: len(points)}
	s.add("price", func(row int) cell { return number(points[row].Price) })
	s.add("other_cost", func(row int) cell { return number(points[row].OtherCost) })
	s.add("converged", func(row int) cell { return yesNo(points[row].Converged) })
	figures := func(row int) *findings.Figures {
		return new(r.FiguresOf(points[row].Summary, points[row].Limits))
	}
	s.addFigures(figureNames(r), figures)
	s.addWiderFigures([]findings.Run{r}, figures)
	s.addWarnings(r)
	return s
}

// frontierPlansSheet has the steps of every point, one below the other.
func frontierPlansSheet(r findings.Run) sheet {
	var prices []float64
	var steps []solver.PlanStep
	for _, p := range r.Result.Frontier {
		for _, step := range p.Plan {
			prices, steps = append(prices, p.Price), append(steps, step)
		}
	}
	s := sheet{name: "Frontier plans", rows: len(steps)}
	s.addCurve("price", prices)
	s.addSteps(r, func(row int) solver.PlanStep { return steps[row] })
	return s
}

func rivalsSheet(r findings.Run) sheet {
	rivals := r.Rivals()
	s := sheet{name: "Rivals", rows: len(rivals)}
	s.add("policy", func(row int) cell { return text(rivals[row].Name) })
	figures := func(row int) *findings.Figures { return &findings.Figures{Summary: rivals[row].Summary} }
	s.addFigures(append(figureNames(r), "years_lost"), figures)
	for k, limit := range r.Limits(r.Result.Limits) {
		s.add("share kept: "+limit.Name, func(row int) cell {
			if k >= len(rivals[row].Kept) {
				return cell{}
			}
			return number(rivals[row].Kept[k])
		})
	}
	s.add("failed draws", func(row int) cell { return number(float64(rivals[row].Failed)) })
	return s
}

// decisionSheets are those of a run's plans and spells, as far as it has any.
func decisionSheets(r findings.Run) (sheets []sheet) {
	if len(r.Result.Frontier) > 0 {
		sheets = append(sheets, frontierSheet(r), frontierPlansSheet(r))
	}
	if len(r.Result.Plan) > 0 {
		sheets = append(sheets, planSheet("Plan", r, r.Result.Plan))
	}
	if robust := r.Result.Robust; robust != nil {
		sheets = append(sheets, rivalsSheet(r), planSheet("Plan for the central guess", r, robust.Central.Plan))
	}
	if other := r.Result.RunnerUp; other != nil && len(other.Plan) > 0 {
		sheets = append(sheets, planSheet("Runner-up", r, other.Plan))
	}
	if len(r.Result.Spells) > 0 && r.Result.Simulation == nil {
		sheets = append(sheets, spellsSheet(r))
	}
	return sheets
}
