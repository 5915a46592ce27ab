package markers

import (
	"cmp"
	"math/big"
	"slices"
	"sort"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/simplescheme"
)

const (
	intendedField = "intended"
	intendedText  = "yes" // in a list that we write
)

// The answers that people give, and that Excel shows for a tick box in their languages.
var (
	yesAnswers = strings.Fields("yes y true 1 x ✓ ✔ ☑ ✅ intended intentional " +
		"ja wahr waar oui vrai sí sì si verdadero vero")
	noAnswers = strings.Fields("no n false 0 - – — ☐ n/a unintended nein falsch nee onwaar non faux falso")
)

// setIntended reads a list's answer. A doubtful one such as "maybe" must not hide
// a fault, so it is kept as a further field.
func (l *list) setIntended(m *mark, name, answer string) {
	const emojiStyle = "\ufe0f"
	word := strings.ToLower(strings.TrimRight(strings.TrimSpace(answer), ".!"+emojiStyle))
	m.Intended = slices.Contains(yesAnswers, word)
	if m.Intended || word == "" || slices.Contains(noAnswers, word) {
		return
	}
	l.notes.count(rule.IntendedUnclear, m.line, "markers not taken as intended, since they say neither yes nor no")
	m.Extra = append(m.Extra, Extra{name, answer})
}

// Intentions are the times at which each kind of fault is intended, such as a
// silence that the director wants. [IntendedIn] makes them.
type Intentions struct {
	byKind map[string][]stretch // in order, and with gaps between them
}

// A stretch is a time in seconds. An end that is open is nil.
type stretch struct {
	start, end *big.Rat
	holdsEnd   bool // it ends with an instant
}

// IntendedIn gathers the events of doc that are marked as intended, and warns
// if there are none.
func IntendedIn(doc *simplescheme.Document, env imf.Env) (*Intentions, error) {
	in := &Intentions{byKind: map[string][]stretch{}}
	for e, err := range doc.All() {
		if err != nil {
			return nil, err
		}
		if m, _ := FromFields(e.Fields); m.Intended {
			kind := faultKind(e)
			in.byKind[kind] = append(in.byKind[kind], stretchOf(e, doc.EditRate))
		}
	}
	for kind, all := range in.byKind {
		in.byKind[kind] = joinStretches(all)
	}
	if len(in.byKind) == 0 {
		env.Report(rule.IntendedNone.At(imf.Place{}, "no event is marked as intended, so none is left out"))
	}
	return in, nil
}

// Except returns doc without the events that intended events of the same kind
// cover wholly. Where an event has no kind, its name stands in. The documents
// must have the same time zero, and may differ in rate.
func (in *Intentions) Except(doc *simplescheme.Document) *simplescheme.Document {
	all := doc.All()
	rest := *doc
	rest.Events = func(yield func(simplescheme.Event, error) bool) {
		for e, err := range all {
			if err == nil && in.covers(e, doc.EditRate) {
				continue
			}
			if !yield(e, err) {
				return
			}
		}
	}
	return &rest
}

func (in *Intentions) covers(e simplescheme.Event, rate imf.Rate) bool {
	meant := in.byKind[faultKind(e)]
	if len(meant) == 0 {
		return false
	}
	s := stretchOf(e, rate)
	later := sort.Search(len(meant), func(i int) bool { return compareStarts(meant[i], s) > 0 })
	return later > 0 && !s.endsAfter(meant[later-1])
}

// faultKind returns an event's kind, or its name if it has none. Otherwise an intended
// silence with no kind would excuse a black frame with none.
func faultKind(e simplescheme.Event) string {
	kind := strings.TrimSpace(e.Fields.Get("kind").Value)
	m, _ := FromEvent(e)
	return strings.ToLower(cmp.Or(kind, strings.TrimSpace(m.Name)))
}

func stretchOf(e simplescheme.Event, rate imf.Rate) stretch {
	seconds := func(c simplescheme.Count) *big.Rat {
		if !c.IsSet() {
			return nil
		}
		units := new(big.Rat).SetInt(c.Big())
		return units.Mul(units, rate.Seconds(1))
	}
	isInstant := e.Start.IsSet() && e.Start == e.End
	return stretch{start: seconds(e.Start), end: seconds(e.End), holdsEnd: isInstant}
}

// joinStretches makes one of those that touch, since a cut splits an event in two.
func joinStretches(all []stretch) []stretch {
	slices.SortFunc(all, compareStarts)
	joined := all[:1]
	for _, s := range all[1:] {
		last := &joined[len(joined)-1]
		leavesGap := last.end != nil && s.start != nil && s.start.Cmp(last.end) > 0
		switch {
		case leavesGap:
			joined = append(joined, s)
		case s.endsAfter(*last):
			last.end, last.holdsEnd = s.end, s.holdsEnd
		}
	}
	return joined
}

func compareStarts(a, b stretch) int {
	switch {
	case a.start == nil && b.start == nil:
		return 0
	case a.start == nil:
		return -1
	case b.start == nil:
		return 1
	}
	return a.start.Cmp(b.start)
}

func (s stretch) endsAfter(other stretch) bool {
	if s.end == nil || other.end == nil {
		return other.end != nil
	}
	order := s.end.Cmp(other.end)
	return order > 0 || order == 0 && s.holdsEnd && !other.holdsEnd
}
