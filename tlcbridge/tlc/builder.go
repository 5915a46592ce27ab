package tlc

import (
	"math"
	"slices"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
)

// A builder makes a tree from the tokens of a text form. It decodes each
// segment as soon as that ends, and uses its memory for the next.
type builder struct {
	*reader
	fileSize int64
	open     []openProperty
	pending  []Property // the open properties, each followed by its members so far
	closed   []Property // the members of the closed ones
}

// An openProperty is one whose end is still to come.
type openProperty struct {
	index  int // in pending
	closed int // the length of closed when it was opened
}

// start opens a member of the property that is open.
func (b *builder) start(namespace, name string, at imf.Place) {
	if namespace == "" {
		name = clause8Name(name)
	}
	b.open = append(b.open, openProperty{len(b.pending), len(b.closed)})
	b.pending = append(b.pending, Property{Namespace: namespace, Name: name, place: at})
}

// top returns the innermost open property. The pointer is good until the next start.
func (b *builder) top() *Property { return b.ancestor(0) }

// ancestor returns the open property that is n levels out from the innermost.
func (b *builder) ancestor(n int) *Property { return &b.pending[b.open[len(b.open)-1-n].index] }

// hasMembers reports whether the innermost open property has any so far.
func (b *builder) hasMembers() bool { return b.open[len(b.open)-1].index < len(b.pending)-1 }

func (b *builder) pop() openProperty {
	o := b.open[len(b.open)-1]
	b.open = b.open[:len(b.open)-1]
	return o
}

// discard forgets the innermost open property.
func (b *builder) discard() { b.pending = b.pending[:b.pop().index] }

// end closes the innermost open property, which is then the last of pending.
func (b *builder) end() error {
	o := b.pop()
	p := &b.pending[o.index]
	if members := b.pending[o.index+1:]; len(members) > 0 {
		from := len(b.closed)
		b.closed = append(b.closed, members...)
		b.pending = b.pending[:o.index+1]
		p.Members = slices.Clip(b.closed[from:])
		p.Value = strings.TrimSpace(p.Value)
	}
	if p.Name != "TLCSegment" || p.Namespace != "" {
		return nil
	}
	b.closed = b.closed[:o.closed]
	return b.decodeSegment(p)
}

// joinRun calls [joinRun] if the property that has just ended is a segment of a
// TLCSequence. offset is how much of the file has been read.
func (b *builder) joinRun(offset int64) {
	last := len(b.pending) - 1
	if b.pending[last].segment == nil || !b.inSequence() {
		return
	}
	soFar := 1
	if run := b.pending[last-1].run; run != nil {
		soFar += len(*run)
	}
	segmentSize := max(offset/int64(soFar), 1)
	expected := min(b.fileSize/segmentSize, math.MaxInt32) // if the file goes on as it began
	b.pending = joinRun(b.pending, int(expected))
}

// inSequence reports whether the innermost open property lists the components of a TLCSequence.
func (b *builder) inSequence() bool {
	return len(b.open) >= 2 && b.ancestor(1).Name == "TLCSequence" && b.top().Name == "StructuralComponents"
}
