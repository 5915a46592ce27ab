package cplmarker

import (
	"cmp"
	"strings"
)

// A Mark is a label on a frame.
type Mark struct {
	Label      string
	Scope      string // empty for [Scope2013]
	Annotation string
	At         int64
}

// An Event is what marks are made from. Its End is the first frame after it, or
// its Start if it is an instant.
type Event struct {
	Name, Kind, Comment string
	Start, End          int64

	// Label and Scope are those of the marker that the event was read from, if
	// any. They win over its name and kind.
	Label, Scope string

	// Override is a standard label or a kind that wins over all the rest.
	Override string
}

// Marks returns one mark for an instant, and for a range one on its first frame
// and one on its last. A range gets only one if its label has no partner.
//
// The label is the first of these that applies: the event's Override or Label; its
// name or kind, if that is a standard label; the standard label for its kind; a label
// of [OwnScope]. The annotation is the name, or the comment if the name is no more
// than the label.
func Marks(e Event) []Mark {
	f, label := e.family()
	annotation := cmp.Or(e.Name, e.Comment)
	nameIsLabel := f.has(e.Name) || f.scope != OwnScope && f.has(asLabel(e.Name))
	if nameIsLabel {
		annotation = e.Comment
	}
	mark := func(label string, at int64) Mark {
		if f.scope == Scope2013 {
			return Mark{label, "", annotation, at}
		}
		return Mark{label, f.scope, annotation, at}
	}
	// Editors give a marker the length of one frame, so a list with FFOC and LFOC
	// means two markers and not four. A label that was read from a pair is exact.
	oneFrame := e.End == e.Start+1 && e.Label == "" && (label != "" || f.point == breakPoint)
	hasNoPartner := f.last == "" || label == breakPoint
	if e.End == e.Start || oneFrame || hasNoPartner {
		return []Mark{mark(cmp.Or(label, f.point, f.first), e.Start)}
	}
	return []Mark{mark(f.first, e.Start), mark(f.last, e.End-1)}
}

// family returns the labels for the event, and the one of them that it names, if any.
func (e Event) family() (f family, label string) {
	if e.Override != "" {
		e = Event{Kind: e.Override}
	}
	if e.Label != "" {
		if f, ok := familyOf(e.Label, e.Scope); ok {
			return f, e.Label
		}
		if e.Scope != "" {
			return family{scope: e.Scope, first: e.Label}, e.Label
		}
	}
	for _, s := range []string{e.Label, e.Name, e.Kind} {
		if f, ok := standardWithLabel(asLabel(s)); ok {
			return f, asLabel(s)
		}
	}
	if f, ok := standardForKind(e.Kind); ok {
		return f, ""
	}
	return ownFamily(cmp.Or(strings.Join(strings.Fields(e.Kind), " "), noKind)), ""
}

func asLabel(s string) string { return strings.ToUpper(strings.TrimSpace(s)) }

// Kind returns the plain kind that the mark's label stands for, or "".
func (m Mark) Kind() string {
	f, ok := familyOf(m.Label, m.Scope)
	if !ok || f.kinds[0] == noKind {
		return ""
	}
	return f.kinds[0]
}

// IsLast reports whether the mark is a last-frame marker.
func (m Mark) IsLast() bool {
	f, ok := familyOf(m.Label, m.Scope)
	return ok && m.Label == f.last
}

// Alone is what [Pair] gives a mark that has no partner.
const Alone = -1

// Pair returns, for each of marks in order of time, the index of the mark at the
// other end of its range. A last-frame marker ends the latest open range of its
// label that has its annotation, or else the latest of its label.
func Pair(marks []Mark) []int {
	type key struct{ first, annotation string }
	partner := make([]int, len(marks))
	byLabel := map[string][]int{} // stacks of first-frame markers
	byAnnotation := map[key][]int{}
	latestLast := map[string]int{} // the latest last-frame marker of each label

	// take pops a stack down to a mark that is still open, and pairs that with i.
	take := func(open []int, i int) []int {
		for len(open) > 0 && partner[i] == Alone {
			top := open[len(open)-1]
			open = open[:len(open)-1]
			if partner[top] == Alone {
				partner[top], partner[i] = i, top
			}
		}
		return open
	}
	for i, m := range marks {
		partner[i] = Alone
		f, ok := familyOf(m.Label, m.Scope)
		if !ok || m.Label == f.point {
			continue
		}
		k := key{f.first, m.Annotation}
		if m.Label == f.last {
			byAnnotation[k] = take(byAnnotation[k], i)
			byLabel[k.first] = take(byLabel[k.first], i)
			latestLast[k.first] = i
			continue
		}
		// The two markers of one frame may come in either order.
		last, found := latestLast[k.first]
		if found && marks[last].At == m.At {
			take([]int{last}, i)
		}
		byAnnotation[k] = append(byAnnotation[k], i)
		byLabel[k.first] = append(byLabel[k.first], i)
	}
	return partner
}
