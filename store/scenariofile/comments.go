package scenariofile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A statement is a table's header or a key with its value, with the comments that belong to it.
type statement struct {
	text string
	// above holds the comments before it and within its value, and beside the one that ends its line.
	above  []string
	beside string
	// section is the table that it opens or stands in, and key is empty for a header.
	section    *section
	key, value string
}

// A section is one table of a file, or one row of a list of tables.
type section struct {
	path string
	// title tells a row from the others of its list: its name, or the ends of a transition.
	title string
}

// An outline is a valid TOML text taken apart.
type outline struct {
	statements []*statement
	sections   []*section
	// closing holds the comments after the last statement.
	closing []string
}

func outlineOf(text string) outline {
	o := outline{sections: []*section{{}}}
	next, start, depth, equals := &statement{}, 0, 0, -1
	text = strings.ReplaceAll(text, "\r\n", "\n") + "\n"
	for i := 0; i < len(text); i++ {
		switch text[i] {
		case '"', '\'':
			i = stringEnd(text, i)
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		case '=':
			if equals < start {
				equals = i
			}
		case '#':
			comment, _, _ := strings.Cut(text[i:], "\n")
			if depth == 0 && strings.TrimSpace(text[start:i]) != "" {
				next.beside = comment
			} else if next.above = append(next.above, comment); depth == 0 {
				start = i + len(comment)
			}
			i += len(comment) - 1
		case '\n':
			if depth == 0 && strings.TrimSpace(text[start:i]) != "" {
				o.add(next, text[start:i-len(next.beside)], equals-start)
				next, start = &statement{}, i+1
			}
		}
	}
	o.closing = next.above
	return o
}

var unquoted = strings.NewReplacer(`"`, "", "'", "", " ", "", "\t", "", "\n", "")

// add appends a statement, whose equals sign is at the given index, or below 0 for a header.
func (o *outline) add(s *statement, text string, equals int) {
	if s.text = text; equals < 0 {
		o.sections = append(o.sections, &section{path: strings.Trim(unquoted.Replace(text), "[]")})
	} else {
		s.key, s.value = unquoted.Replace(text[:equals]), strings.TrimSpace(text[equals+1:])
	}
	s.section = o.sections[len(o.sections)-1]
	if s.key == "name" && s.section.path != "" || s.section.path == "transition" && (s.key == "from" || s.key == "to") {
		s.section.title += s.key + unquoted.Replace(s.value)
	}
	o.statements = append(o.statements, s)
}

// counterparts pairs each old section with a new one: by title or, where a list has kept its length and
// so a row can only have been renamed, by position.
func counterparts(old, fresh []*section) map[*section]*section {
	oldRows, freshRows, titled := map[string][]*section{}, map[string][]*section{}, map[section][]*section{}
	for _, s := range fresh {
		freshRows[s.path], titled[*s] = append(freshRows[s.path], s), append(titled[*s], s)
	}
	pairs, taken := map[*section]*section{}, map[*section]bool{}
	for _, s := range old {
		if oldRows[s.path] = append(oldRows[s.path], s); len(titled[*s]) > 0 {
			pairs[s], titled[*s] = titled[*s][0], titled[*s][1:]
			taken[pairs[s]] = true
		}
	}
	for path, rows := range oldRows {
		for i, s := range rows {
			if others := freshRows[path]; pairs[s] == nil && len(others) == len(rows) && !taken[others[i]] {
				pairs[s] = others[i]
			}
		}
	}
	return pairs
}

// An anchor is where a comment belongs. Outside lists of tables, the path alone says so, however the
// file spelt it: x under [parameters] is [parameters.x].
type anchor struct {
	row  *section
	path string
}

func (s *statement) anchor(in *section, rows bool) anchor {
	if rows {
		return anchor{in, s.key}
	}
	return anchor{nil, strings.TrimSuffix(strings.Trim(s.section.path+"."+s.key, "."), ".value")}
}

func (o outline) listPaths() map[string]bool {
	lists := map[string]bool{}
	for _, s := range o.statements {
		if s.key == "" && strings.HasPrefix(strings.TrimSpace(s.text), "[[") {
			lists[s.section.path] = true
		}
	}
	return lists
}

const orphansHeading = "# These comments stood at keys that the file no longer has."

// withComments returns a freshly written text with the comments of an older one. Those whose place is
// gone are put at the end, and counted.
func withComments(text string, old outline) (merged string, orphans int) {
	fresh := outlineOf(text)
	places, lists := map[anchor]*statement{}, fresh.listPaths()
	for _, s := range slices.Backward(fresh.statements) {
		places[s.anchor(s.section, lists[s.section.path])] = s
		if strings.HasPrefix(s.section.path, "parameters.") {
			places[anchor{nil, "parameters"}] = s
		}
	}
	pairs, oldLists := counterparts(old.sections, fresh.sections), old.listPaths()
	var homeless []string
	for i, s := range old.statements {
		at := s.anchor(pairs[s.section], oldLists[s.section.path])
		if i == 0 {
			// What heads a file is about all of it.
			fresh.statements[0].above, s.above = s.above, nil
		}
		switch home := places[at]; {
		case len(s.above) == 0 && s.beside == "":
		case home == nil || oldLists[s.section.path] && at.row == nil:
			homeless = append(homeless, s.above...)
			first, _, _ := strings.Cut(strings.TrimSpace(s.text), "\n")
			homeless = append(homeless, strings.TrimSpace("#   "+first+" "+s.beside))
			orphans++
		case home.beside != "" && s.beside != "":
			home.above = append(append(home.above, s.above...), s.beside)
		default:
			home.above, home.beside = append(home.above, s.above...), cmp.Or(home.beside, s.beside)
		}
	}
	if fresh.closing = old.closing; orphans > 0 && !slices.Contains(old.closing, orphansHeading) {
		fresh.closing = append(fresh.closing, orphansHeading)
	}
	fresh.closing = append(fresh.closing, homeless...)
	return fresh.String(), orphans
}

func (o outline) String() string {
	var out strings.Builder
	for _, s := range o.statements {
		if s.key == "" {
			out.WriteString("\n")
		}
		for _, comment := range s.above {
			fmt.Fprintln(&out, comment)
		}
		fmt.Fprintln(&out, strings.TrimSpace(strings.TrimSpace(s.text)+" "+s.beside))
	}
	if len(o.closing) > 0 {
		fmt.Fprintf(&out, "\n%s\n", strings.Join(o.closing, "\n"))
	}
	return out.String()
}

var tableKey = regexp.MustCompile(`^groups\b(?s:.*)\b(table\s*=|(sizes|contacts)\s*=\s*[^\s\[])`)

// namesTables reports whether the file takes sizes or contacts from tables in other files.
func (o outline) namesTables() bool {
	return slices.ContainsFunc(o.statements, func(s *statement) bool {
		return tableKey.MatchString(strings.Trim(s.section.path+"."+s.key, ".") + "=" + s.value)
	})
}
