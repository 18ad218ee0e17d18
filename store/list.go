package store

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"sort"
	"time"

	"cordon/solver"
)

// An Entry describes a stored run without its curves. The figures are those of [solver.Summary].
type Entry struct {
	ID      int64     `json:"id"`
	Name    string    `json:"name"`
	Notes   string    `json:"notes"`
	Created time.Time `json:"created"`
	// Scenario is the scenario's name.
	Scenario  string        `json:"scenario"`
	Kind      solver.Kind   `json:"kind"`
	Regime    solver.Regime `json:"regime"`
	Method    solver.Method `json:"method"`
	Converged bool          `json:"converged"`
	// Population is 0 if the scenario has none.
	Population      float64 `json:"population"`
	PeakInfectious  float64 `json:"peak_infectious"`
	PeakDay         float64 `json:"peak_day"`
	Infections      float64 `json:"infections"`
	Deaths          float64 `json:"deaths"`
	RegulatorCost   float64 `json:"regulator_cost"`
	CompensatedCost float64 `json:"compensated_cost"`
	// Days is the horizon, Currency the scenario's, and Warnings the number that the result carries.
	Days     float64 `json:"days"`
	Currency string  `json:"currency"`
	Warnings int     `json:"warnings"`
}

const entryColumns = `name, notes, created, scenario, kind, regime, method, converged, population,
	peak_infectious, peak_day, infections, deaths, regulator_cost, compensated_cost`

// laterColumns came with format 2.
const laterColumns = `days, currency, warnings`

// A Query selects and orders runs. The zero value lists all, newest first.
type Query struct {
	// Search holds words that must all occur in the name, notes, scenario name, kind, regime or
	// method, whatever their case and accents.
	Search string
	Sort   Order
	// Reverse turns the order round.
	Reverse bool
}

// An Order is a way to sort runs: dates newest first, text from A to Z, figures lowest first.
type Order string

// The orders.
const (
	ByCreated    Order = "created"
	ByName       Order = "name"
	ByKind       Order = "kind"
	ByPeak       Order = "peak"
	ByInfections Order = "infections"
	ByDeaths     Order = "deaths"
	ByCost       Order = "cost" // the compensated cost
)

// A listed entry has its folded name, if it is to be sorted by that.
type listed struct {
	*Entry
	name string
}

var orders = map[Order]func(a, b listed) int{
	ByCreated: func(a, b listed) int { return b.Created.Compare(a.Created) },
	ByName:    func(a, b listed) int { return cmp.Compare(a.name, b.name) },
	ByKind: func(a, b listed) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(a.Regime, b.Regime), cmp.Compare(a.Method, b.Method))
	},
	ByPeak:       func(a, b listed) int { return cmp.Compare(a.PeakInfectious, b.PeakInfectious) },
	ByInfections: func(a, b listed) int { return cmp.Compare(a.Infections, b.Infections) },
	ByDeaths:     func(a, b listed) int { return cmp.Compare(a.Deaths, b.Deaths) },
	ByCost:       func(a, b listed) int { return cmp.Compare(a.CompensatedCost, b.CompensatedCost) },
}

// List returns the runs that a query selects.
func (s *Store) List(q Query) ([]Entry, error) {
	compare, known := orders[cmp.Or(q.Sort, ByCreated)]
	if !known {
		return nil, fmt.Errorf("runs cannot be sorted by %q; use created, name, kind, peak, infections, deaths or cost", q.Sort)
	}
	entries, err := s.db().entries(fold(q.Search))
	if err != nil {
		return nil, fmt.Errorf("cannot list the runs: %w", explain(err))
	}
	// SQLite would copy every row into its sorter, which takes as long as reading it.
	names := map[int64]string{}
	for i := 0; i < len(entries) && q.Sort == ByName; i++ {
		names[entries[i].ID] = fold(entries[i].Name)
	}
	sort.Slice(entries, func(i, j int) bool {
		a, b := &entries[i], &entries[j]
		return cmp.Or(compare(listed{a, names[a.ID]}, listed{b, names[b.ID]}), cmp.Compare(b.ID, a.ID)) < 0
	})
	if q.Reverse {
		slices.Reverse(entries)
	}
	return entries, nil
}

// entries reads the runs that have some folded words, the latest first.
func (db *database) entries(words string) (entries []Entry, err error) {
	// Growing a long list would take a sixth of the time.
	var room int
	if words == "" {
		if err := db.QueryRow(`SELECT count(*) FROM runs`).Scan(&room); err != nil {
			return nil, err
		}
	}
	later := laterColumns
	if db.behind.Load() {
		later = `0, '', 0`
	}
	rows, err := db.Query(`SELECT id, `+entryColumns+`, `+later+matching+` ORDER BY id DESC`, words, likeLastWord(words))
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	entries = make([]Entry, 0, room)
	for rows.Next() {
		var e Entry
		var created int64
		if err := rows.Scan(&e.ID, &e.Name, &e.Notes, &created, &e.Scenario,
			(*string)(&e.Kind), (*string)(&e.Regime), (*string)(&e.Method), &e.Converged, &e.Population,
			&e.PeakInfectious, &e.PeakDay, &e.Infections, &e.Deaths, &e.RegulatorCost, &e.CompensatedCost,
			&e.Days, &e.Currency, &e.Warnings); err != nil {
			return nil, err
		}
		e.Created = time.UnixMilli(created)
		entries = append(entries, e)
	}
	return entries, rows.Err()
}
