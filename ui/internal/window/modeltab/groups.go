package modeltab

import (
	"fmt"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/container"
	"fyne.io/fyne/v2/theme"
	"fyne.io/fyne/v2/widget"

	"cordon/solver"
	"cordon/ui/internal/chart/format"
	"cordon/ui/internal/document/edit"
	"cordon/ui/internal/document/entrytext"
	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/window/tableimport"
)

func (t *Tab) groupsPage(f *fields.Form) []fyne.CanvasObject {
	count := len(t.bench.Doc.Scenario().Groups.Names)
	add := addButton("Add group", func() {
		var row int
		t.bench.Doc.Edit("add group", func(s *solver.Scenario) { row = edit.AddGroup(s) })
		t.choose(edit.Groups, row)
		t.focus(groupNameKey)
	})
	var shares []float64
	f.Watch(func(s solver.Scenario) { shares = edit.GroupShares(s) })
	parts := []fyne.CanvasObject{
		fields.Row(fields.NewHint("Ages, cities or the like. Each group has every state."), add),
		container.NewGridWithColumns(2,
			widget.NewButtonWithIcon("Import sizes…", theme.FolderOpenIcon(),
				func() { tableimport.Sizes(t.bench, t.bench.OfferUndo) }),
			widget.NewButtonWithIcon("Import contacts…", theme.FolderOpenIcon(),
				func() { tableimport.Contacts(t.bench, t.bench.OfferUndo) })),
		t.buildList(f, list{
			table: edit.Groups, noun: "group", count: count,
			caption: func(s solver.Scenario, row int) caption { return groupCaption(s, row, shares[row]) },
			fields:  func(row int) []fyne.CanvasObject { return t.groupFields(f, row) },
			move:    edit.MoveGroup,
			remove: func(s *solver.Scenario, row int) (string, error) {
				before := s.Clone()
				err := edit.RemoveGroup(s, row)
				return alsoRemoved(before, *s), err
			},
		}),
	}
	if count > 0 {
		parts = append(parts, quietButton("Merge all groups into one", nil, t.mergeGroups))
	}
	return append(parts, t.settingsList(f)...)
}

func (t *Tab) mergeGroups() {
	text := "The groups are merged."
	t.bench.Doc.Edit("merge groups", func(s *solver.Scenario) {
		for _, change := range edit.Regroup(s, nil) {
			text += " " + change
		}
	})
	t.bench.OfferUndo(text)
}

func groupCaption(s solver.Scenario, row int, share float64) caption {
	c := caption{title: s.Groups.Names[row], detail: format.Percent(share) + " of everyone"}
	if people, ok := entrytext.Constant(s.Population); ok {
		c.detail = joined(c.detail, fmt.Sprintf("%s people", format.People(share*people)))
	}
	return c
}

const groupNameKey = "groups.names"

func (t *Tab) groupFields(f *fields.Form, row int) []fyne.CanvasObject {
	return []fyne.CanvasObject{
		t.textInput(f, fields.Spec{Key: groupNameKey, Label: "Name", Wide: true},
			func(s solver.Scenario) string { return s.Groups.Names[row] },
			func(s *solver.Scenario, name string) error { return edit.RenameGroup(s, row, name) }),
		t.numberInput(f, peopleSpec("groups.sizes"), func(s solver.Scenario) solver.Number {
			if row < len(s.Groups.Sizes) {
				return s.Groups.Sizes[row]
			}
			return ""
		}, func(s *solver.Scenario, size solver.Number) { edit.SetGroupSize(s, row, size) }),
	}
}
