package text

import (
	"strconv"
	"strings"
	"unicode"
)

// Printable returns s as one line that is safe to show in a terminal:
// control and direction characters appear as Go escapes.
func Printable(s string) string {
	var b strings.Builder
	for _, r := range s {
		if unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// maxName leaves room under the 100 characters of an ASSETMAP path.
const maxName = 80

// maxExtension is the longest end of a name, with its dot, that counts as an extension.
const maxExtension = 12

// Names hands out file names for one folder. It counts how often each, in lower
// case, has been asked for.
type Names map[string]int

// Take returns a name like want that is new to the folder even where case is
// ignored, is legal on every system and in an ASSETMAP, and has no folder part.
func (n Names) Take(want string) string {
	name := strings.Trim(strings.Map(portable, want), ".-")
	stem, ext := name, ""
	if i := strings.LastIndexByte(name, '.'); i > 0 && len(name)-i <= maxExtension {
		stem, ext = name[:i], name[i:]
	}
	if stem == "" || isDevice(stem) {
		stem = "_" + stem
	}
	stem = strings.TrimRight(stem[:min(len(stem), maxName-len(ext))], ".")
	name = stem + ext
	first := strings.ToLower(name)
	for n[strings.ToLower(name)] > 0 {
		n[first]++
		name = stem + "-" + strconv.Itoa(n[first]) + ext
	}
	n.Reserve(name)
	return name
}

// portable gives an underscore for a character that an ASSETMAP path may not have.
func portable(r rune) rune {
	if r < unicode.MaxASCII && (unicode.IsLetter(r) || unicode.IsDigit(r) || r == '.' || r == '-') {
		return r
	}
	return '_'
}

// Reserve keeps Take from returning a name that is in use.
func (n Names) Reserve(name string) {
	name = strings.ToLower(name)
	n[name] = max(n[name], 1)
}

// isDevice reports whether Windows takes a name for a device.
func isDevice(name string) bool {
	name, _, _ = strings.Cut(strings.ToUpper(name), ".")
	switch name {
	case "CON", "PRN", "AUX", "NUL":
		return true
	}
	return len(name) == 4 && (name[:3] == "COM" || name[:3] == "LPT") && unicode.IsDigit(rune(name[3]))
}
