package table

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"cordon/store/internal/cancel"
	"cordon/store/internal/wording"
)

// sampleSize is the number of lines or cells from which the look of a table is judged.
const sampleSize = 200

// A shape describes the rows that hold values.
type shape struct {
	// width is their commonest number of cells; the least, if several are as common.
	width int
	// usual counts the rows of that width, and several those with more than one cell.
	usual, several int
}

func usualWidth(ctx context.Context, rows []row) shape {
	var s shape
	counts := map[int]int{}
	for _, w := range rows[:min(len(rows), sampleSize)] {
		cancel.Poll(ctx)
		if n := len(w.cells); w.hasValue() {
			if counts[n]++; counts[n] > s.usual || counts[n] == s.usual && n < s.width {
				s.width, s.usual = n, counts[n]
			}
			if n > 1 {
				s.several++
			}
		}
	}
	return s
}

// A trial is the first lines, cut at one separator.
type trial struct {
	shape
	rows []row
}

func try(ctx context.Context, lines []string, separator Separator) trial {
	rows, err := split(ctx, lines, separator)
	if err != nil {
		// An open quote, or one that the sample cuts short, says nothing about the separator.
		rows, _ = split(ctx, strings.Split(strings.ReplaceAll(strings.Join(lines, "\n"), `"`, ""), "\n"), separator)
	}
	return trial{usualWidth(ctx, rows), rows}
}

// findSeparator trusts tabs, semicolons and bars first, since commas and spaces also occur within
// numbers and dates.
func findSeparator(ctx context.Context, lines []string) (Separator, error) {
	var sample []string
	size := 0
	for _, line := range lines {
		if size += len(line); line != "" && len(sample) < sampleSize && (size < 1<<18 || len(sample) < 3) {
			sample = append(sample, line[:min(len(line), longestLine)])
		}
	}
	comma, space, whole := try(ctx, sample, Comma), try(ctx, sample, Space), try(ctx, sample, OneColumn)
	for _, separator := range []Separator{Tab, Semicolon, Bar} {
		if t := try(ctx, sample, separator); t.several > 0 && 2*t.several >= comma.several && 2*t.several > space.several-t.several {
			return separator, nil
		}
	}
	switch {
	case comma.several == 0 && space.several == 0:
		if strings.Contains(strings.Join(sample, ""), ",") && whole.usual == 0 {
			return Comma, nil
		}
		return OneColumn, nil
	case space.several == 0 || comma.several > 0 && space.cutsBadly(ctx):
		return Comma, nil
	case comma.several == 0 || comma.cutsBadly(ctx) || comma.several < space.several:
		return Space, nil
	case comma.several > space.several:
		return Comma, nil
	}
	return commaOrSpace(comma, space)
}

// cutsBadly reports whether most rows with values have a cell that is still a list of things:
// "1,5 2,5" cut at commas has "5 2", and "1, 5" cut at spaces has "1,".
func (t trial) cutsBadly(ctx context.Context) bool {
	bad := 0
	for _, w := range t.rows {
		cancel.Poll(ctx)
		if w.hasValue() && slices.ContainsFunc(w.cells, func(c cell) bool { return isList(ctx, c) }) {
			bad++
		}
	}
	return 2*bad > t.several
}

func isList(ctx context.Context, c cell) bool {
	if c.isValue() {
		return strings.HasSuffix(c.text, ",")
	}
	words := splitAtSpaces(ctx, c.text)
	return len(words) == 1 && strings.Contains(c.text, ",") || len(words) > 1 &&
		!slices.ContainsFunc(words, func(c cell) bool { return !c.isValue() })
}

// commaOrSpace decides for lines such as "Group 1,500", which cut well either way.
func commaOrSpace(comma, space trial) (Separator, error) {
	switch {
	case comma.usual > space.usual, comma.usual == space.usual && comma.headed() && !space.headed():
		return Comma, nil
	case space.usual > comma.usual, space.headed() && !comma.headed():
		return Space, nil
	}
	first := comma.rows[slices.IndexFunc(comma.rows, row.hasValue)]
	return "", &Question{
		Topic: TopicSeparator, Ask: "What separates the columns?",
		Cause: fmt.Sprintf("the columns of lines such as %s may be separated by commas or by spaces",
			wording.Quote(first.joined(","))),
		Choices: []Choice{{string(Comma), "Commas"}, {string(Space), "Spaces"}},
	}
}

// headed reports whether the row above the values is as wide as they are.
func (t trial) headed() bool {
	first := slices.IndexFunc(t.rows, row.hasValue)
	return first > 0 && len(t.rows[first-1].cells) == t.width
}

func (w row) joined(mark string) string {
	texts := make([]string, len(w.cells))
	for i, c := range w.cells {
		texts[i] = c.text
	}
	return strings.Join(texts, mark)
}
