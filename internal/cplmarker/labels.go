// Package cplmarker knows the marker labels of ST 2067-3, which CPLs and MovieLabs
// manifests share: their scopes, which label an event gets, and how first-frame
// and last-frame markers make ranges.
package cplmarker

import (
	"slices"
	"strings"
)

// The scopes of labels. A later one does not include an earlier one, and a Label
// that names no scope is in that of 2013.
const (
	Scope2013 = standardScopes + "2013#standard-markers"
	Scope2016 = standardScopes + "2016#standard-markers"
	Scope2020 = standardScopes + "2020#standard-markers"

	// OwnScope holds the labels of events that no standard label suits.
	OwnScope = "urn:imf-tev:markers:1"

	standardScopes = "http://www.smpte-ra.org/schemas/2067-3/"
)

// A label of OwnScope is one of these prefixes and then the event's kind.
const (
	ownFirst = "FF-"
	ownLast  = "LF-"
	ownPoint = "PT-"
	noKind   = "event"
)

// breakPoint is the one standard label that has no partner.
const breakPoint = "FPCI"

// A family is the labels for one kind of event.
type family struct {
	scope       string
	first, last string
	point       string   // for an instant, if that is not first
	kinds       []string // reading gives the first
}

// standard is ST 2067-3:2020 Table 21, with the kinds of docs/carriers.md.
var standard = []family{
	{Scope2013, "FFOC", "LFOC", "", []string{"programme", "program"}},
	{Scope2013, "FFBT", "LFBT", "", []string{"bars", "bars and tone"}},
	{Scope2013, "FFHS", "LFHS", "", []string{"slate", "head slate"}},
	{Scope2013, "FFTS", "LFTS", "", []string{"tail slate"}},
	{Scope2013, "FFSP", "LFSP", "", []string{"sync pop"}},
	{Scope2013, "FFCL", "LFCL", "", []string{"logo", "company logo"}},
	{Scope2013, "FFDL", "LFDL", "", []string{"distributor logo"}},
	{Scope2013, "FFOB", "LFOB", "", []string{"rating", "rating band"}},
	{Scope2013, "FFTC", "LFTC", "", []string{"titles", "opening titles", "opening credits"}},
	{Scope2013, "FFEC", "LFEC", "", []string{"credits", "end credits"}},
	{Scope2013, "FFMC", "LFMC", "", []string{"moving credits", "rolling credits"}},
	{Scope2013, "FFOI", "LFOI", "", []string{"intermission"}},
	{Scope2013, "FFCB", "LFCB", breakPoint, []string{"break", "ad break", "commercial break"}},
	{Scope2013, "FFCO", "LFCO", "", []string{"overlay"}},
	{Scope2013, "FFOA", "LFOA", "", []string{"sound over black"}},
	{Scope2013, "FTXC", "LTXC", "", []string{"textless titles"}},
	{Scope2013, "FTXE", "LTXE", "", []string{"textless credits"}},
	{Scope2013, "FTXM", "LTXM", "", []string{"textless"}},
	{Scope2016, "FFDC", "LFDC", "", []string{"dubbing credits"}},
	{Scope2020, "FFEI", "LFEI", "", []string{"intro"}},
	{Scope2020, "FFER", "LFER", "", []string{"recap"}},
	{Scope2020, "FFUN", "LFUN", "", []string{"up next"}},
}

func (f family) has(label string) bool {
	return label != "" && (label == f.first || label == f.last || label == f.point)
}

func findStandard(match func(family) bool) (family, bool) {
	i := slices.IndexFunc(standard, match)
	if i < 0 {
		return family{}, false
	}
	return standard[i], true
}

func standardWithLabel(label string) (family, bool) {
	return findStandard(func(f family) bool { return f.has(label) })
}

// standardForKind takes "Ad-Break" and "ad_break" for "ad break".
func standardForKind(kind string) (family, bool) {
	words := strings.FieldsFunc(strings.ToLower(kind), func(r rune) bool { return strings.ContainsRune(" -_", r) })
	kind = strings.Join(words, " ")
	return findStandard(func(f family) bool { return slices.Contains(f.kinds, kind) })
}

func ownFamily(kind string) family {
	return family{OwnScope, ownFirst + kind, ownLast + kind, ownPoint + kind, []string{kind}}
}

// familyOf returns the family of a label, if it is standard or ours. A standard
// label in the wrong standard scope counts, since its meaning is not in doubt.
func familyOf(label, scope string) (family, bool) {
	if IsStandardScope(scope) {
		return standardWithLabel(label)
	}
	for _, prefix := range []string{ownFirst, ownLast, ownPoint} {
		kind, ok := strings.CutPrefix(label, prefix)
		if ok && scope == OwnScope {
			return ownFamily(kind), true
		}
	}
	return family{}, false
}

// ScopeOf returns the scope that has a standard label, or "" for any other text.
func ScopeOf(label string) string {
	f, _ := standardWithLabel(label)
	return f.scope
}

// IsStandardScope reports whether a scope is absent or claims to be SMPTE's.
func IsStandardScope(scope string) bool {
	return scope == "" || strings.HasPrefix(scope, standardScopes)
}
