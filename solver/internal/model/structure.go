package model

import (
	"slices"

	"cordon/solver/internal/formula"
	"cordon/solver/internal/numeric/vec"
)

// Structure is what Prepare derives from a model's edges and sources.
type Structure struct {
	// By cell. Infectious cells are named by some source. AtRisk cells share a contact factor that scales
	// some contact edge. Carrier cells are infectious, or lie between an infection and an infectious cell.
	Infectious, AtRisk, Carrier []bool
	// These list the cells that are so marked. SafeCells are those not at risk.
	InfectiousCells, AtRiskCells, SafeCells []int
	// Choices lists the actions that agents weigh. Mutual ones come first.
	Choices []Choice
	// Mutual counts the choices whose cells both infect and are at risk, so that they answer each other.
	Mutual int
	// FastestExit is the highest total rate at which a cell is left other than by infection, and
	// FastestSpread the highest rate at which one case infects. Where rates vary, the compiler samples them.
	FastestExit, FastestSpread float64

	// choiceOf gives each action's choice, or −1.
	choiceOf []int

	// The rest is the same again, laid out flat for the inner loops.
	links          vec.Links
	deterrentTerms []deterrentTerm
	// The first mutualAnswers of the answers are those of mutual choices.
	answers       []answer
	mutualAnswers int
	// sharedChoices lists those of more than one cell, and sharedTerms has their terms.
	sharedChoices []int
	sharedTerms   []deterrentTerm
	// lone says that the k-th choice is the contact factor of one cell, whose only acting edge is the k-th.
	lone bool
}

// A deterrentTerm is an edge's part in the deterrent of its choice, whose terms are neighbours.
type deterrentTerm struct {
	edge, choice, cell int32
	last               bool
}

// An answer is an action with its choice, and the column of the level that it is measured against: −1 for an uptake.
type answer struct{ action, choice, level int32 }

// A Choice is one number that an agent picks: the contact factor of a cell or of a set of alike cells,
// or the uptake of an edge.
type Choice struct {
	// Actions lists the actions that take this number. Those of a contact factor are its cells.
	Actions []int
	// Edges lists the edges that it scales.
	Edges []int
	// Cell is the first cell that makes the choice.
	Cell   int
	Uptake bool
}

// Prepare derives the layout and the structure. Possible says whether a coefficient can ever be positive,
// and Occupied whether a cell can start with anyone in it.
func (m *Model) Prepare(possible func(slot int) bool, occupied func(cell int) bool) {
	m.Layout, m.Structure = newLayout(m), Structure{Infectious: make([]bool, m.Cells()), AtRisk: make([]bool, m.Cells())}
	for j, s := range m.Sources {
		m.Infectious[s.Cell], m.Sources[j].last = true, j == len(m.Sources)-1 || m.Sources[j+1].Edge != s.Edge
	}
	m.findChoices()
	for i := range m.Cells() {
		if m.Infectious[i] {
			m.InfectiousCells = append(m.InfectiousCells, i)
		}
		if m.AtRisk[i] {
			m.AtRiskCells = append(m.AtRiskCells, i)
		} else {
			m.SafeCells = append(m.SafeCells, i)
		}
	}
	m.flatten()
	m.findCarriers()
	m.findLiveSources(possible, occupied)
}

// SetOf lists the cells that share a level and a contact factor with a cell, itself among them.
func (m *Model) SetOf(cell int) []int {
	for _, states := range m.Alike {
		if slices.Contains(states, cell/m.Groups) {
			cells := make([]int, len(states))
			for j, state := range states {
				cells[j] = state*m.Groups + cell%m.Groups
			}
			return cells
		}
	}
	return []int{cell}
}

// LevelSets lists the sets of living cells that must share a level.
func (m *Model) LevelSets() [][]int {
	var sets [][]int
	taken := slices.Clone(m.Deceased)
	for first := range taken {
		if taken[first] {
			continue
		}
		cells := m.SetOf(first)
		for g := 1; g < m.Groups && m.Regulator.SameForAllGroups; g++ {
			cells = append(cells, m.SetOf(first+g)...)
		}
		for _, i := range cells {
			taken[i] = true
		}
		sets = append(sets, cells)
	}
	return sets
}

func (m *Model) findChoices() {
	m.choiceOf = slices.Repeat([]int{-1}, m.Action.Len())
	index := func(c int) {
		for _, action := range m.Choices[c].Actions {
			m.choiceOf[action] = c
		}
	}
	m.Choices = make([]Choice, 0, m.Acting)
	for k := range m.Edges[:m.Acting] {
		e := &m.Edges[k]
		if e.Action = e.From; k >= m.Contacts {
			e.Action = m.Cells() + k - m.Contacts
			m.Choices = append(m.Choices, Choice{Actions: []int{e.Action}, Cell: e.From, Uptake: true})
			index(len(m.Choices) - 1)
		} else if m.choiceOf[e.From] < 0 {
			cells := m.SetOf(e.From)
			m.Choices = append(m.Choices, Choice{Actions: cells, Cell: cells[0]})
			index(len(m.Choices) - 1)
			for _, i := range cells {
				m.AtRisk[i] = true
			}
		}
		c := &m.Choices[m.choiceOf[e.Action]]
		c.Edges = append(c.Edges, k)
	}
	for c, choice := range m.Choices {
		if !choice.Uptake && slices.ContainsFunc(choice.Actions, func(i int) bool { return m.Infectious[i] }) {
			m.Choices[c], m.Choices[m.Mutual] = m.Choices[m.Mutual], choice
			m.Mutual++
		}
	}
	for c := range m.Choices {
		index(c)
	}
}

func (m *Model) flatten() {
	links := make([]vec.Link, len(m.Edges))
	for k, e := range m.Edges {
		links[k] = vec.Link{From: int32(e.From), To: int32(e.To)}
	}
	m.links, m.deterrentTerms = vec.NewLinks(links, m.Groups), make([]deterrentTerm, 0, m.Acting)
	m.lone = m.Mutual == 0 && len(m.Choices) == m.Acting && !m.HasUnavoidable
	for j, c := range m.Choices {
		m.lone = m.lone && !c.Uptake && len(c.Actions) == 1 && len(c.Edges) == 1 && c.Edges[0] == j
		for at, k := range c.Edges {
			t := deterrentTerm{edge: int32(k), choice: int32(j), cell: int32(m.Edges[k].From), last: at == len(c.Edges)-1}
			if m.deterrentTerms = append(m.deterrentTerms, t); len(c.Actions) > 1 {
				m.sharedTerms = append(m.sharedTerms, t)
			}
		}
		level := m.Level.From + c.Cell
		if c.Uptake {
			level = -1
		}
		for _, action := range c.Actions {
			m.answers = append(m.answers, answer{action: int32(action), choice: int32(j), level: int32(level)})
		}
		if j < m.Mutual {
			m.mutualAnswers += len(c.Actions)
		}
		if len(c.Actions) > 1 {
			m.sharedChoices = append(m.sharedChoices, j)
		}
	}
}

func (m *Model) findLiveSources(possible, occupied func(int) bool) {
	reached, spreading := make([]bool, m.Cells()), make([]bool, m.Contacts)
	for i := range reached {
		reached[i] = occupied(i)
	}
	exposed := func(edge int) bool {
		g := edge % m.Groups
		for h := range m.Groups {
			meet := func(s Setting) bool { return s.Mixing.At(g, h) > 0 }
			if spreading[edge-g+h] && (m.Mixing.At(g, h) > 0 || m.HasUnavoidable && m.Unavoidable.At(g, h) > 0 || slices.ContainsFunc(m.Scaled, meet)) {
				return true
			}
		}
		return false
	}
	for changed := true; changed; {
		changed = false
		for j, s := range m.Sources {
			if reached[s.Cell] && possible(m.Slots.Infectivity.From+j) {
				spreading[s.Edge], m.Sources[j].live = true, true
			}
		}
		for k, e := range m.Edges {
			if reached[e.From] && !reached[e.To] && possible(m.Slots.RateOf(k)) && (k >= m.Contacts || exposed(k)) {
				reached[e.To], changed = true, true
			}
		}
	}
}

func (m *Model) findCarriers() {
	afterInfection, susceptible := make([]bool, m.Cells()), make([]bool, m.Cells())
	for _, e := range m.Edges[:m.Contacts] {
		afterInfection[e.To], susceptible[e.From] = true, true
	}
	m.Carrier = slices.Clone(m.Infectious)
	for changed := true; changed; {
		changed = false
		for _, e := range m.Edges[m.Contacts:] {
			if afterInfection[e.From] && !afterInfection[e.To] && !susceptible[e.To] {
				afterInfection[e.To], changed = true, true
			}
			if m.Carrier[e.To] && afterInfection[e.From] && !m.Carrier[e.From] {
				m.Carrier[e.From], changed = true, true
			}
		}
	}
}

// StateDependent reports whether some rate or cost depends on the shares.
func (m *Model) StateDependent() bool { return m.Coefficients.Program.Depends&formula.OnShares != 0 }
