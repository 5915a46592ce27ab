// Package choice says how users name the packages of an MXF file, so that
// a choice means the same whichever kind of track is read.
package choice

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/text"
)

// The choices that are not the number, name or UMID of one package.
const (
	Material = "material"
	Source   = "source"
	All      = "all"
)

// A Package is what a package can be chosen by.
type Package struct {
	Number int    // from 1, material packages first
	Kind   string // Material, Source, or "" for tracks that are in no package
	Name   string
	UMID   mxf.UMID
}

func (p *Package) String() string {
	if p.Name == "" {
		return fmt.Sprintf("%s package %d", p.Kind, p.Number)
	}
	return fmt.Sprintf("%s package %d %.60q", p.Kind, p.Number, p.Name)
}

// Matches reports whether a choice admits p. The empty choice admits any.
func (p *Package) Matches(choice string) bool {
	if choice == "" || choice == All {
		return true
	}
	if p.Kind == "" {
		return false
	}
	if strings.EqualFold(choice, p.Kind) || choice == strconv.Itoa(p.Number) || choice == p.Name {
		return true
	}
	id, err := mxf.ParseUMID(choice)
	return err == nil && id == p.UMID
}

// List names the first few packages for a message, with a word such as "or"
// between them.
func List[P fmt.Stringer](packages []P, word string) string {
	return text.List(packages, 8, " "+word+" ", P.String)
}
