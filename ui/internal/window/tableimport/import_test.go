package tableimport_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"github.com/google/go-cmp/cmp"

	"cordon/solver"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/widget/workbench/benchtest"
	"cordon/ui/internal/window/tableimport"
)

type numbers = []solver.Number

func start(t *testing.T, s solver.Scenario, dialog func(*workbench.Bench, func(string))) *benchtest.Harness {
	h := benchtest.New(t, s)
	h.Show(container.NewStack())
	dialog(h.Bench, h.Notify)
	return h
}

func paste(h *benchtest.Harness, text string) {
	fyne.CurrentApp().Clipboard().SetContent(text)
	h.Tap("Paste")
}

func same[T any](t *testing.T, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Fatal(diff)
	}
}

func twoGroups() solver.Scenario {
	s := benchtest.SIR()
	s.Groups.Names, s.Parameters[2].Value = []string{"young", "old"}, "[1, 3]"
	return s
}

func TestAMatrixIsMatchedByNameAndImportedAsOneStep(t *testing.T) {
	h := start(t, twoGroups(), tableimport.Contacts)
	path := filepath.Join(t.TempDir(), "contacts.csv")
	if err := os.WriteFile(path, []byte("\ufeffSurvey of 2019\r\n;Old;Young\r\nOld;4,5;1\r\nYoung;2;9,25\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	h.Tap("Choose a file…")
	h.ChooseFile(path)
	h.Expect("Contacts between 2 groups")
	same(t, h.Doc.Dirty(), false)
	h.Tap("Import")
	same(t, h.Doc.Scenario().Groups.Contacts, []numbers{{"9.25", "2"}, {"1", "4.5"}})
	h.Doc.Undo()
	same(t, h.Doc.Scenario(), twoGroups())
}

func TestOtherGroupsAreAnnouncedAndCancelChangesNothing(t *testing.T) {
	h := start(t, twoGroups(), tableimport.Contacts)
	paste(h, "1\t2\t3\n4\t5\t6\n7\t8\t9\n")
	h.Expect("gets 3 groups instead of 2")
	h.Expect("Parameter c_I differed by group, and becomes its average, 2")
	h.Type("group names", "a, b")
	h.Expect("There are 2 names and the table has 3 groups")
	h.Tap("Import")
	h.Tap("Cancel")
	same(t, h.Doc.Scenario(), twoGroups())
}

func TestSizesBringGroupsAndPopulation(t *testing.T) {
	h := start(t, benchtest.SIR(), tableimport.Sizes)
	paste(h, "City\tPeople\nRome\t2,750,000\nMilan\t1,350,000\nTotal\t4,100,000\n")
	h.Expect("a total")
	h.Tap("Import")
	s := h.Doc.Scenario()
	same(t, s.Groups, solver.Groups{Names: []string{"Rome", "Milan"}, Sizes: numbers{"2750000", "1350000"}})
	same(t, s.Population, "4100000")
}

func TestATableThatWouldBreakTheScenarioIsRefused(t *testing.T) {
	h := start(t, twoGroups(), tableimport.Contacts)
	h.Tap("Paste")
	h.Expect("The clipboard holds no text")
	paste(h, "0\t0\n0\t0\n")
	h.Expect("no infection can be passed on")
	h.Tap("Import")
	same(t, h.Doc.Dirty(), false)
}

func TestMoreGroupsThanAScenarioTakesAreRefused(t *testing.T) {
	h := start(t, benchtest.SIR(), tableimport.Sizes)
	paste(h, strings.Repeat("5\n", 201))
	h.Expect("The table has 201 groups, and a scenario at most 200")
	paste(h, strings.Repeat("5\n", 200))
	h.Expect("Sizes of 200 groups")
}

func TestASeriesAsksWhatItCannotKnow(t *testing.T) {
	h := start(t, benchtest.SIR(), tableimport.Series)
	table := "date,age,new cases,deaths\n"
	for day := 1; day <= 4; day++ {
		table += fmt.Sprintf("0%d/03/2020,young,%d,0\n0%d/03/2020,old,%d,%d\n", day, 100*day, day, 10*day, day)
	}
	paste(h, strings.Replace(table, "old,20,", "old,,", 1))
	h.Choose("column", "new cases")
	h.Choose("date-order", "1 March 2020 (day first)")
	h.Choose("filter", "old")
	h.Expect("give the population")
	h.Type("population", "5000")
	h.Type("to", "3.3.2020")
	h.Expect("no value in")
	h.Expect("outside From and Up to: 1 of 3")
	h.Tap("Import")
	s := h.Doc.Scenario()
	same(t, s.Observed, []solver.Observation{{Name: "new cases", Measure: solver.MeasureNew, States: []string{"I"}, Days: []float64{0, 2}, Values: []float64{10, 30}}})
	same(t, []string{s.StartDate, string(s.Population)}, []string{"2020-03-01", "5000"})
}

func TestAFilterCanBeGivenUnasked(t *testing.T) {
	s := twoGroups()
	s.Population, s.StartDate = "1000", "2020-02-28"
	h := start(t, s, tableimport.Series)
	paste(h, "date,status,ill\n2020-03-01,final,5\n2020-03-02,final,7\n2020-03-03,draft,1\n")
	h.Tap("If the table is misread")
	h.Choose("given filter", "status")
	h.Type("filter value", "final")
	h.Choose("group", "old")
	h.Choose("state", "Removed, R")
	h.Choose("measure", "A running total")
	h.Tap("Import")
	same(t, h.Doc.Scenario().Observed, []solver.Observation{
		{Name: "ill", Measure: solver.MeasureTotal, States: []string{"R"}, Groups: []string{"old"}, Days: []float64{2, 3}, Values: []float64{5, 7}},
	})
}

func TestAWideTableIsAddedUpOnRequest(t *testing.T) {
	s := benchtest.SIR()
	s.Population = "1000"
	h := start(t, s, tableimport.Series)
	paste(h, "State,Country,2020-W10,2020-W11\nA,Oz,1,2\nB,Oz,30,40\n,Italy,5,6\n")
	h.Choose("filter", "Oz")
	choices := benchtest.All[*fields.Choice[int]](h)
	benchtest.Within[*fields.DropDown](choices[len(choices)-1])[0].SetSelected("All, added up")
	h.Choose("measure", "New entries")
	h.Type("reported", "25%")
	h.Expect("each week")
	h.Tap("Import")
	same(t, h.Doc.Scenario().Observed, []solver.Observation{{
		Name: "Oz", Measure: solver.MeasureNew, States: []string{"I"}, Days: []float64{7, 14}, Values: []float64{31, 42}, Every: "7", Reported: "0.25",
	}})
}

func TestFinerAgesGoIntoTheScenariosBands(t *testing.T) {
	s := twoGroups()
	s.Groups.Names = []string{"0-14", "15+"}
	h := start(t, s, tableimport.Sizes)
	paste(h, "age,M,F\n0-4,100,200\n15+,500,600\n5-14,300,400\n")
	h.Choose("column", "All, added up")
	h.Tap("Import")
	same(t, h.Doc.Scenario().Groups.Sizes, numbers{"1000", "1100"})
	tableimport.Contacts(h.Bench, h.Notify)
	paste(h, ",0-4,5-14,15+\n0-4,2,1,4\n5-14,1,2,4\n15+,1,2,8\n")
	h.Choose("setting", "school")
	h.Tap("Import")
	same(t, h.Doc.Scenario().Groups.Settings, []solver.ContactSetting{{Name: "school", Contacts: []numbers{{"3", "4"}, {"3", "8"}}}})
}

func TestAMatrixWithoutNamesRunsFromTheYoungest(t *testing.T) {
	s := twoGroups()
	s.Groups.Names, s.Groups.Sizes = []string{"15+", "0-14"}, numbers{"80", "20"}
	h := start(t, s, tableimport.Contacts)
	paste(h, "10\t8\n2\t3\n")
	h.Tap("Import")
	same(t, h.Doc.Scenario().Groups.Contacts, []numbers{{"3", "2"}, {"8", "10"}})
}

func TestAParameterFollowsASeries(t *testing.T) {
	h := start(t, benchtest.SIR(), func(b *workbench.Bench, done func(string)) { tableimport.Parameter(b, "c_I", done) })
	paste(h, "day,workplaces_percent_change\n3,0\n4,-40\n5,-40\n")
	h.Expect("keeps its present value")
	h.Tap("Import")
	p := h.Doc.Scenario().Parameters[2]
	same(t, numbers{p.On, p.Becomes}, numbers{"[3, 4]", "[1, 0.6]"})
}
