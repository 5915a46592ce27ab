package imp

import (
	"path"
	"strconv"
	"strings"
	"unicode"

	"github.com/imf-tev/imf-tev/cpl"
	"github.com/imf-tev/imf-tev/imf"
)

// maxNameLength bounds the characters of a track's name, which every Resource repeats.
const maxNameLength = 200

// trackName returns the name for a track of an input: the one that was asked for,
// else that of the track it replaces, else the input's own, made unique.
func (c *change) trackName(asked, input string, replaced *cpl.Track) (string, error) {
	set := c.p.unnamedCarriers(c.playlist)
	isTaken := func(name string) bool {
		for _, i := range set.byName[strings.ToLower(name)] {
			if replaced == nil || set.all[i].ID != replaced.ID {
				return true
			}
		}
		return false
	}
	name := tidyName(asked)
	switch {
	case name != strings.Join(strings.Fields(asked), " "):
		const cause = "the name %.40q is over %d characters long or has a control character"
		return "", imf.Failf(cause, asked, maxNameLength).Advise("give %s a short, plain one", imf.OptionName)
	case isTaken(name):
		return "", set.place().Failf("the composition already has events named %.80q", name).
			Advise("give another %s, or give a track new events with %s", imf.OptionName, imf.OptionReplace)
	case name != "":
		return name, nil
	case replaced != nil && replaced.Name != "":
		return replaced.Name, nil
	}
	base := tidyName(stem(input))
	name = base
	for n := 2; isTaken(name); n++ {
		name = base + "-" + strconv.Itoa(n)
	}
	return name, nil
}

// tidyName makes one short line of text that XML can hold.
func tidyName(s string) string {
	runes := []rune(strings.ToValidUTF8(s, " "))
	for i, r := range runes {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			runes[i] = ' '
		}
	}
	short := string(runes[:min(len(runes), maxNameLength)])
	return strings.Join(strings.Fields(short), " ")
}

// stem returns the name of a file without its folder and its extension.
func stem(name string) string {
	name = baseName(name)
	return strings.TrimSuffix(name, path.Ext(name))
}

// baseName returns the last part of a path of any system.
func baseName(name string) string { return path.Base(strings.ReplaceAll(name, `\`, "/")) }

// maxListed is how many things a message names before it only counts the rest.
const maxListed = 20

// shortID returns the start of an id, which is nearly always enough to tell it from others.
func shortID(id imf.ID) string { return id.Bare()[:8] }
