package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"cordon/solver"
	"cordon/store"
	"cordon/ui/internal/present/catalogue"
	"cordon/ui/internal/present/export"
	"cordon/ui/internal/present/findings"
)

// An output prints runs and exports them, as its flags say.
type output struct {
	command       *cobra.Command
	json, percent bool
	paths         []string
	size          string
	request       export.Request
}

const allCharts = "all"

func newOutput(c *cobra.Command) *output {
	o := &output{command: c}
	flags := c.Flags()
	flags.BoolVar(&o.json, "json", false, "print the whole result as JSON")
	flags.StringArrayVar(&o.paths, "out", nil,
		"write `FILE`: png, svg, pdf, csv, xlsx, html, docx, toml for a plan, or cordon for the run itself; may be repeated")
	flags.StringVar(&o.request.Chart, "chart", "", "`name` of the chart for a picture, or all for a folder of them (default: the main one)")
	flags.StringVar(&o.size, "size", "", "`WIDTHxHEIGHT` of a picture in points, 72 to the inch (default 640x360)")
	flags.Var(positive(&o.request.DPI), "dpi", "`resolution` of a PNG (default 300)")
	flags.StringVar(&o.request.View.Group, "group", "", "chart only the group of this `name`")
	flags.BoolVar(&o.request.View.Log, "log", false, "chart shares on a log scale")
	flags.BoolVar(&o.percent, "percent", false, "chart per cent and day numbers, even where people and dates are known")
	flags.BoolVar(&o.request.Summary, "summary", false, "write the summary to a CSV file in place of the curves")
	flags.BoolVar(&o.request.Brief, "brief", false, "write the one-page brief to each --out that ends in pdf, docx or html")
	return o
}

func isRunFile(path string) bool { return strings.EqualFold(filepath.Ext(path), store.Extension) }

func (o *output) isPicture(path string) bool {
	return export.IsPicture(strings.ToLower(filepath.Ext(path))) && !o.request.IsBrief(path)
}

// check finds faulty flags before any work is done.
func (o *output) check() error {
	r := &o.request
	r.View.People, r.View.Dates = !o.percent, !o.percent
	if o.size != "" {
		width, height, _ := strings.Cut(strings.ToLower(o.size), "x")
		if positive(&r.Width).Set(width) != nil || positive(&r.Height).Set(height) != nil {
			return fmt.Errorf("--size %s: write it as WIDTHxHEIGHT, such as 640x360", o.size)
		}
	}
	for _, path := range o.paths {
		if err := export.Check(path, *r); err != nil && !isRunFile(path) && !isPlanFile(path) {
			return asFlag(err)
		}
		if filepath.Base(path) == filepath.Ext(path) {
			return fmt.Errorf("--out %s: give a name before the extension", path)
		}
		if _, err := os.Stat(filepath.Dir(path)); errors.Is(err, fs.ErrNotExist) && !o.makesFolder(path) {
			return failure{fmt.Errorf("cannot save %s; create its folder, or choose another", path)}
		}
	}
	writes := func(extensions ...string) bool {
		return slices.ContainsFunc(o.paths, func(path string) bool { return slices.Contains(extensions, strings.ToLower(filepath.Ext(path))) })
	}
	pictures := slices.ContainsFunc(o.paths, o.isPicture)
	noteIdle(o.command, pictures, "--out to a picture", "chart", "size")
	briefs := slices.ContainsFunc(o.paths, r.IsBrief)
	if r.Brief && !briefs {
		return errors.New("--brief: name its file too, as with --out brief.pdf, --out brief.docx or --out brief.html")
	}
	charted := slices.ContainsFunc(o.paths, o.charted)
	noteIdle(o.command, charted, "--out to a picture or a long report", "group", "log")
	noteIdle(o.command, charted || briefs, "--out to a picture, a brief or a report", "percent")
	noteIdle(o.command, writes(".png"), "--out to a PNG file", "dpi")
	noteIdle(o.command, writes(".csv"), "--out to a CSV file", "summary")
	return nil
}

func (o *output) makesFolder(path string) bool {
	return o.request.Chart == allCharts && o.isPicture(path)
}

// checkGroup refuses a group that the scenario lacks, for which the charts would show everyone.
func (o *output) checkGroup(s solver.Scenario) error {
	switch group := o.request.View.Group; {
	case group == "" || slices.Contains(s.Groups.Names, group):
		return nil
	case len(s.Groups.Names) == 0:
		return errors.New("--group: the scenario has no groups; leave the flag out")
	default:
		return fmt.Errorf("--group: there is no group %q; use one of %s", group, strings.Join(s.Groups.Names, ", "))
	}
}

// spare refuses to export over a file that is being read, and says what that holds.
func (o *output) spare(input, what string) error {
	read, err := os.Stat(input)
	for _, path := range o.paths {
		if written, missing := os.Stat(path); err == nil && missing == nil && os.SameFile(read, written) {
			return fmt.Errorf("--out %s: this would replace the %s; choose another name", path, what)
		}
	}
	return nil
}

// asFlag names an export's problem by its flag.
func asFlag(err error) error {
	if bad := (*solver.InputError)(nil); errors.As(err, &bad) {
		key := strings.NewReplacer("width", "size", "height", "size").Replace(bad.Problems[0].Key)
		return fmt.Errorf("--%s: %s", key, bad.Problems[0].Message)
	}
	return blame(err)
}

func (o *output) write(runs ...store.Run) error {
	o.request.Runs = runs
	faults := []error{blame(o.print(runs))}
	for _, path := range o.paths {
		faults = append(faults, asFlag(o.export(path)))
	}
	o.noteUnfollowed()
	for _, run := range runs {
		if !run.Result.Converged {
			faults = append(faults, failure{errors.New(run.Result.Status)})
		}
	}
	return errors.Join(faults...)
}

// charted reports whether a file gets the charts that --group and --log act on.
func (o *output) charted(path string) bool { return o.isPicture(path) || o.isReport(path) }

func (o *output) isReport(path string) bool {
	return strings.EqualFold(filepath.Ext(path), ".html") && !o.request.Brief
}

// noteUnfollowed says if none of the charts that were written can follow --group or --log.
func (o *output) noteUnfollowed() {
	view := o.request.View
	if view.Group == "" && !view.Log || !slices.ContainsFunc(o.paths, o.charted) {
		return
	}
	charts := export.Charts(o.request)
	if o.request.Chart != allCharts && !slices.ContainsFunc(o.paths, o.isReport) {
		chart, err := export.Chosen(o.request)
		if err != nil {
			// The export has reported it.
			return
		}
		charts = []catalogue.Chart{chart}
	}
	grouped := slices.ContainsFunc(charts, func(c catalogue.Chart) bool { return c.OfGroup })
	noteIdle(o.command, grouped || view.Group == "", "a chart that can show one group of one run", "group")
	logged := slices.ContainsFunc(charts, func(c catalogue.Chart) bool { return c.Figure().Logarithmic() })
	noteIdle(o.command, logged || !view.Log, "a chart of people or shares", "log")
}

func (o *output) export(path string) error {
	switch extension := filepath.Ext(path); {
	case isRunFile(path) && len(o.request.Runs) > 1:
		return &solver.InputError{Problems: []solver.Problem{{Key: "out", Message: "a run file holds one run; name only one"}}}
	case isRunFile(path):
		return store.WriteRun(path, o.request.Runs[0])
	case isPlanFile(path):
		return o.writePlan(path, o.request.Runs)
	case o.makesFolder(path):
		_, err := export.WriteAll(strings.TrimSuffix(path, extension), strings.ToLower(extension), o.request)
		return err
	}
	ctx, stop := interruptible()
	defer stop()
	if err := o.request.Prepare(ctx, path); err != nil {
		return fmt.Errorf("interrupted before %s was written", path)
	}
	return export.Write(path, o.request)
}

// A printed run is its result, with the ID that it has if it is stored.
type printed struct {
	ID int64 `json:"id,omitempty"`
	*solver.Result
}

func (o *output) print(runs []store.Run) error {
	out := o.command.OutOrStdout()
	if !o.json {
		text := findings.Text(runs...)
		if len(runs) == 1 && runs[0].ID != 0 {
			text += fmt.Sprintf("Stored as run %d.\n", runs[0].ID)
		}
		_, err := io.WriteString(out, text)
		return err
	}
	all := make([]printed, len(runs))
	for i, run := range runs {
		all[i] = printed{run.ID, findings.Reviewed(run).Result}
	}
	if len(all) == 1 {
		return json.NewEncoder(out).Encode(all[0])
	}
	return json.NewEncoder(out).Encode(all)
}
