package mxf

import (
	"errors"

	"github.com/imf-tev/imf-tev/internal/source"
)

// walk visits a tree of sets that is about to be written, parents first. It
// fails on a set that could not be built, and on a cycle that a caller made.
func walk(s *Set, depth int, visit func(*Set) error) error {
	switch {
	case s == nil:
		return errors.New("mxf: there is no set to write")
	case s.Err() != nil:
		return s.Err()
	case depth > source.MaxDepth:
		return tooDeep(s)
	}
	if err := visit(s); err != nil {
		return err
	}
	for _, v := range s.All() {
		for _, child := range v.sets {
			if err := walk(child, depth+1, visit); err != nil {
				return err
			}
		}
	}
	return nil
}
