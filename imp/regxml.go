package imp

import (
	"cmp"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"

	"github.com/beevik/etree"

	"github.com/imf-tev/imf-tev/internal/xmldoc"
)

// A difference is a property that two descriptors disagree on.
type difference struct {
	field, inCPL, inFile string
}

// compareRegXML compares two descriptors, or two of their properties. Order,
// prefixes and the spelling of numbers and ids make no difference.
func compareRegXML(path string, inCPL, inFile *etree.Element) []difference {
	if inCPL == nil || inFile == nil || inCPL.Tag != inFile.Tag {
		return []difference{{cmp.Or(path, "the descriptor"), describeValue(inCPL), describeValue(inFile)}}
	}
	a, b := membersOf(inCPL), membersOf(inFile)
	if len(a)+len(b) == 0 && canonical(inCPL) != canonical(inFile) {
		return []difference{{path, describeValue(inCPL), describeValue(inFile)}}
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(a)), maps.Keys(b))
	slices.Sort(names)
	var found []difference
	for _, name := range slices.Compact(names) {
		memberPath := strings.TrimPrefix(path+"/"+name, "/")
		found = append(found, compareRegXML(memberPath, a[name], b[name])...)
	}
	return found
}

// membersOf names the children of an element so that they pair up with those of
// another: a sub-descriptor by its resource, and repeats by their number.
func membersOf(el *etree.Element) map[string]*etree.Element {
	members := map[string]*etree.Element{}
	counts := map[string]int{}
	for _, child := range el.ChildElements() {
		name := child.Tag
		key := cmp.Or(child.SelectElement("TimedEventsAncillaryResourceID"), child.SelectElement("InstanceID"))
		if key != nil {
			name += "[" + canonical(key) + "]"
		}
		counts[name]++
		if counts[name] > 1 {
			name += fmt.Sprintf("[%d]", counts[name])
		}
		members[name] = child
	}
	return members
}

// maxFractionLength holds a fraction of two 64-bit numbers.
const maxFractionLength = 40

// canonical spells a value so that equal numbers and ids are equal strings.
func canonical(el *etree.Element) string {
	s := xmldoc.Value(el)
	switch {
	case strings.HasPrefix(el.Tag, "Text"), el.Tag == "EventSchemeURIs", el.Tag == "TimedEventsAncillaryResourceID":
		return s
	case strings.HasPrefix(strings.ToLower(s), "urn:"):
		return strings.ToLower(s)
	case len(s) <= maxFractionLength && strings.Trim(s, "0123456789+/") == "":
		num, den, _ := strings.Cut(s, "/")
		n, okN := new(big.Int).SetString(num, 10)
		d, okD := new(big.Int).SetString(cmp.Or(den, "1"), 10)
		if okN && okD && d.Sign() != 0 {
			return new(big.Rat).SetFrac(n, d).String()
		}
	}
	return s
}

func describeValue(el *etree.Element) string {
	switch {
	case el == nil:
		return "absent"
	case len(el.ChildElements()) > 0:
		return "a " + el.Tag
	}
	return fmt.Sprintf("%.200q", xmldoc.Value(el))
}
