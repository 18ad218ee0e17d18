package table_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"cordon/store/table"
)

// A countdown is a context that is cancelled at its last check, or never if that is 0.
type countdown struct {
	context.Context
	checks, last int
}

func (c *countdown) Err() error {
	if c.checks++; c.last > 0 && c.checks >= c.last {
		return context.Canceled
	}
	return nil
}

func step[T any](read func(*table.Table) (T, error)) func(*table.Table) error {
	return func(t *table.Table) error {
		_, err := read(t)
		return err
	}
}

func TestReadingEndsAtTheFirstCheckAfterACancel(t *testing.T) {
	const rows = 100
	lines := func(format string) (text string) {
		for i := range rows {
			text += fmt.Sprintf(format, i/10+1, i%10+1, 7*i%23)
		}
		return text
	}
	number := func(n int) string { return fmt.Sprintf(`<table-cell value-type="float" value="%%[%d]d"/>`, n) }
	asSeries, asSizes, asMatrix := step((*table.Table).Series), step((*table.Table).Sizes), step((*table.Table).Matrix)
	sum := options{Sum: true}
	for name, c := range map[string]struct {
		content string
		options options
		step    func(*table.Table) error
	}{
		"commas": {"date,region,n\n" + lines("2020-03-%02d,K\xf6ln %d,%d\n"), sum, asSeries},
		"spaces": {"date region n\n" + lines("%d Mar 2020 R%d %d\n"), sum, asSeries},
		"weeks":  {"year,week,region,n\n" + lines("2020,%d,R%d,%d\n"), sum, asSeries},
		"wide":   {"region,2020-03-01,2020-03-02\n" + lines("R%d.%d,%d,1\n"), sum, asSeries},
		"turned": {"day,1,2\n" + lines("R%d.%d,%d,1\n"), options{Transpose: true, Column: "R1.1"}, asSeries},
		"sizes":  {"region,age,n\n" + lines("R%d,%d years,%d\n"), sum, asSizes},
		"pairs":  {"from,to,n\n" + lines("g%d,g%d,%d\n"), options{}, asMatrix},
		"xlsx":   {xlsx(t, "", "", cellsOf(strings.Fields("day|r|n "+lines("0:%d|R%d|0:%d "))...)), sum, asSeries},
		"ods":    {ods(t, lines("<table-row>"+number(1)+number(2)+number(3)+"</table-row>")), options{Sum: true, TimeColumn: "1", Column: "3"}, asSeries},
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte(c.content), 0o600); err != nil {
			t.Fatal(err)
		}
		var reading int
		run := func(last int) (checks int, err error) {
			ctx := &countdown{Context: t.Context(), last: last}
			read, err := table.ReadContext(ctx, path, c.options)
			if reading = ctx.checks; err == nil {
				err = c.step(read)
			}
			return ctx.checks, err
		}
		all, err := run(0)
		if err != nil || reading < rows || all-reading < rows {
			t.Errorf("%s: %d checks in reading and %d after it for %d rows: %v", name, reading, all-reading, rows, err)
		}
		for last := 1; last <= all; last += 1 + all/25 {
			if checks, err := run(last); !errors.Is(err, context.Canceled) || checks != last {
				t.Errorf("%s: cancelled at check %d, it ends at %d with %v", name, last, checks, err)
			}
		}
	}
}

func TestACancelledTableCanStillBeShown(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	read, err := table.ParseContext(ctx, []byte("day,n\n1,5\n"), options{})
	if cancel(); err != nil || fmt.Sprint(read.Len(), read.Preview(1)) != "1 [[1 5]]" {
		t.Error(read, err)
	}
}
