package shell

import (
	"path/filepath"
	"slices"
	"strings"

	"fyne.io/fyne/v2"
	"fyne.io/fyne/v2/driver/desktop"

	"cordon/ui/internal/widget/fields"
	"cordon/ui/internal/widget/workbench"
	"cordon/ui/internal/window/modeltab"
	"cordon/ui/internal/window/newstudy"
	"cordon/ui/internal/window/solvetab"
)

// menus holds every shortcut, since a focused entry swallows those of the canvas.
type menus struct {
	*Shell
	shown menuState
}

// menuState is all that the menus depend on. Building them is too slow for every slider move.
type menuState struct {
	undo, redo, recent string
	tab                workbench.Tab
	theme              themeChoice
}

func newMenus(s *Shell) *menus {
	m := &menus{Shell: s, shown: menuState{tab: -1}}
	s.bench.Doc.OnChange(m.refresh)
	s.bench.Tab.Listen(m.refresh)
	m.refresh()
	return m
}

func (m *menus) refresh() {
	doc := m.bench.Doc
	state := menuState{doc.UndoLabel(), doc.RedoLabel(), strings.Join(m.habits.Recent, "\n"), m.bench.Tab.Get(), themeChoice(m.habits.Theme)}
	if state != m.shown {
		m.shown = state
		m.bench.Window.SetMainMenu(fyne.NewMainMenu(m.file(), m.edit(), m.view(), m.run(), m.help()))
	}
}

func key(name fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: name, Modifier: fyne.KeyModifierShortcutDefault}
}

func shiftKey(name fyne.KeyName) fyne.Shortcut {
	return &desktop.CustomShortcut{KeyName: name, Modifier: fyne.KeyModifierShortcutDefault | fyne.KeyModifierShift}
}

// item guards its action, since a shortcut fires even when its item is disabled or a dialog is showing.
func (m *menus) item(label string, shortcut fyne.Shortcut, action func()) *fyne.MenuItem {
	item := &fyne.MenuItem{Label: label, Shortcut: shortcut}
	item.Action = func() {
		if !item.Disabled && !m.dialogShowing() {
			action()
		}
	}
	return item
}

func (m *menus) file() *fyne.Menu {
	recent := &fyne.MenuItem{Label: "Open recent", Disabled: len(m.habits.Recent) == 0}
	if !recent.Disabled {
		recent.ChildMenu = fyne.NewMenu("")
	}
	for _, path := range m.habits.Recent {
		label := filepath.Base(path)
		if slices.ContainsFunc(m.habits.Recent, func(other string) bool { return other != path && filepath.Base(other) == label }) {
			label += ", in " + filepath.Base(filepath.Dir(path))
		}
		recent.ChildMenu.Items = append(recent.ChildMenu.Items, m.item(label, nil, func() { m.open(path) }))
	}
	return fyne.NewMenu("File",
		m.item("New study…", shiftKey(fyne.KeyN), func() { newstudy.Show(m.bench) }),
		m.item("New scenario", key(fyne.KeyN), m.startBlank),
		m.item("Built-in scenarios…", shiftKey(fyne.KeyO), func() { modeltab.ShowGallery(m.bench) }),
		m.item("Open…", key(fyne.KeyO), m.chooseFile),
		recent,
		fyne.NewMenuItemSeparator(),
		m.item("Save scenario", key(fyne.KeyS), func() { m.save(func() {}) }),
		m.item("Save scenario as…", shiftKey(fyne.KeyS), func() { m.saveAs(func() {}) }),
		fyne.NewMenuItemSeparator(),
		&fyne.MenuItem{Label: "Quit", Shortcut: key(fyne.KeyQ), IsQuit: true, Action: m.quit})
}

func (m *menus) edit() *fyne.Menu {
	doc := m.bench.Doc
	undo := m.historyItem("Undo", "Undid", m.shown.undo, &fyne.ShortcutUndo{}, doc.Undo)
	redo := m.historyItem("Redo", "Redid", m.shown.redo, &fyne.ShortcutRedo{}, doc.Redo)
	m.bench.Window.Canvas().AddShortcut(shiftKey(fyne.KeyZ), func(fyne.Shortcut) { redo.Action() })
	add := &fyne.MenuItem{Label: "Add to the model", ChildMenu: fyne.NewMenu("", modeltab.AdditionItems(m.bench)...)}
	return fyne.NewMenu("Edit", undo, redo, fyne.NewMenuItemSeparator(), add)
}

// historyItem undoes or redoes in the document, or in a focused text box that is no part of it.
func (m *menus) historyItem(verb, past, label string, shortcut fyne.Shortcut, travel func()) *fyne.MenuItem {
	return &fyne.MenuItem{Label: strings.TrimSpace(verb + " " + label), Shortcut: shortcut, Disabled: label == "", Action: func() {
		focused := m.bench.Window.Canvas().Focused()
		if box, ok := focused.(fyne.Shortcutable); ok && fields.HasOwnUndo(focused) {
			box.TypedShortcut(shortcut)
		} else if label != "" && !m.dialogShowing() {
			travel()
			m.bench.Notify(past + " " + label + ".") // the edit may be in another tab
		}
	}}
}

func (m *menus) view() *fyne.Menu {
	menu := fyne.NewMenu("View")
	for i, name := range tabNames {
		item := m.item(name, key(fyne.KeyName(rune('1'+i))), func() { m.bench.Tab.Set(workbench.Tab(i)) })
		item.Checked = m.shown.tab == workbench.Tab(i)
		menu.Items = append(menu.Items, item)
	}
	menu.Items = append(menu.Items, fyne.NewMenuItemSeparator())
	for _, option := range []fields.Option[themeChoice]{
		{Value: lightTheme, Label: "Light theme"}, {Value: darkTheme, Label: "Dark theme"}, {Value: desktopTheme, Label: "Follow the desktop"},
	} {
		item := m.item(option.Label, nil, func() {
			m.habits.Theme = string(option.Value)
			m.applyTheme()
			m.keeper.soon()
			m.refresh()
		})
		item.Checked = m.shown.theme == option.Value
		menu.Items = append(menu.Items, item)
	}
	return menu
}

func (s *Shell) applyTheme() {
	fyne.CurrentApp().Settings().SetTheme(newTheme(themeChoice(s.habits.Theme)))
}

func (m *menus) run() *fyne.Menu {
	item := func(label string, shortcut fyne.Shortcut, action func(*solvetab.Tab)) *fyne.MenuItem {
		item := m.item(label, shortcut, func() { action(m.tabs.front()) })
		item.Disabled = m.tabs.front() == nil
		return item
	}
	ofResult := func(label string, shortcut fyne.Shortcut, action func(showing)) *fyne.MenuItem {
		item := m.item(label, shortcut, func() { action(m.tabs.showing()) })
		item.Disabled = m.tabs.showing() == nil
		return item
	}
	return fyne.NewMenu("Run",
		item("Run now", key(fyne.KeyR), (*solvetab.Tab).Run),
		item("Cancel", key(fyne.KeyPeriod), (*solvetab.Tab).Cancel),
		fyne.NewMenuItemSeparator(),
		item("Save run to History…", key(fyne.KeyD), (*solvetab.Tab).SaveRun),
		ofResult("Pin or unpin the result", key(fyne.KeyB), showing.Pin),
		ofResult("Export…", key(fyne.KeyE), showing.Export))
}

func (m *menus) help() *fyne.Menu {
	return fyne.NewMenu("Help",
		m.item("Glossary", key(fyne.KeyG), func() { showGlossary(m.bench.Window) }),
		m.item("Keyboard shortcuts", nil, func() { showShortcuts(m.bench.Window) }),
		m.item("About Cordon", nil, func() { showAbout(m.bench.Window) }))
}
