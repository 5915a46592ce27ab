package flatten

import (
	"encoding/binary"
	"iter"

	"github.com/imf-tev/imf-tev/simplescheme"
)

const (
	// chunkSize is how many bytes of records share one allocation.
	chunkSize = 256 << 10

	// longText is the length from which a text is referred to, not copied into a
	// record. Many events may share one text, and would each get a copy.
	longText = 128
)

// The forms of a count in a record.
const (
	absentCount = iota
	smallCount  // a number follows
	hugeCount   // its digits follow
)

// A packedEvents holds events in a fraction of the memory that they take as Go values,
// and in a form that the garbage collector need not search. Each is a record of its
// id, its counts and its fields, in which a name is an index of names.
type packedEvents struct {
	count  int
	chunks []string // of records, each after its length
	tail   []byte   // the records that are in no chunk yet
	record []byte   // the one being written
	long   []string // the texts of longText bytes or more

	names    []fieldName
	nameAt   map[fieldName]int
	follower []int // for each name, the one that came after it last time
	latest   int   // the name that was put last
}

// A fieldName is the part of a field that recurs in event after event.
type fieldName struct {
	namespace, name string
	kind            simplescheme.Kind
}

// add copies an event, so the caller may reuse its Fields.
func (p *packedEvents) add(e simplescheme.Event) {
	p.record = p.record[:0]
	p.putText(e.ID)
	p.putCount(e.Start)
	p.putCount(e.End)
	p.putFields(e.Fields)

	p.tail = binary.AppendUvarint(p.tail, uint64(len(p.record)))
	p.tail = append(p.tail, p.record...)
	p.count++
	if len(p.tail) >= chunkSize {
		p.flush()
	}
}

func (p *packedEvents) flush() {
	p.chunks = append(p.chunks, string(p.tail))
	p.tail = p.tail[:0]
}

// records ends the adding, and yields the events in the order in which they came.
func (p *packedEvents) records() iter.Seq[string] {
	p.flush()
	p.tail, p.record = nil, nil
	return func(yield func(string) bool) {
		for _, chunk := range p.chunks {
			r := unpacker{p, chunk}
			for r.rest != "" {
				if !yield(r.take(r.size())) {
					return
				}
			}
		}
	}
}

func (p *packedEvents) putSize(n int) { p.record = binary.AppendUvarint(p.record, uint64(n)) }

func (p *packedEvents) putText(s string) {
	if len(s) >= longText {
		p.putSize(longText + len(p.long))
		p.long = append(p.long, s)
		return
	}
	p.putSize(len(s))
	p.record = append(p.record, s...)
}

func (p *packedEvents) putCount(c simplescheme.Count) {
	if !c.IsSet() {
		p.putSize(absentCount)
		return
	}
	n, err := c.Int64()
	if err != nil {
		p.putSize(hugeCount)
		p.putText(c.String())
		return
	}
	p.putSize(smallCount)
	p.record = binary.AppendUvarint(p.record, uint64(n))
}

func (p *packedEvents) putFields(fields simplescheme.Fields) {
	p.putSize(len(fields))
	for i := range fields {
		f := &fields[i]
		p.putName(fieldName{f.Namespace, f.Name, f.Kind})
		p.putText(f.Value)
		p.putSize(len(f.Attrs))
		for _, a := range f.Attrs {
			p.putName(fieldName{namespace: a.Namespace, name: a.Name})
			p.putText(a.Value)
		}
		p.putFields(f.Fields)
	}
}

// putName first tries the name that came next last time, which is much quicker than
// a look-up and nearly always right.
func (p *packedEvents) putName(name fieldName) {
	if len(p.names) == 0 || p.names[p.follower[p.latest]] != name {
		i := p.indexOf(name)
		p.follower[p.latest] = i
	}
	p.latest = p.follower[p.latest]
	p.putSize(p.latest)
}

func (p *packedEvents) indexOf(name fieldName) int {
	if i, known := p.nameAt[name]; known {
		return i
	}
	if p.nameAt == nil {
		p.nameAt = map[fieldName]int{}
	}
	p.nameAt[name] = len(p.names)
	p.names = append(p.names, name)
	p.follower = append(p.follower, 0)
	return len(p.names) - 1
}

// bare returns the event of a record without its fields.
func (p *packedEvents) bare(record string) simplescheme.Event {
	r := unpacker{p, record}
	return r.bare()
}

// whole returns the event of a record. Its Fields are put in buffer if they fit there.
func (p *packedEvents) whole(record string, buffer simplescheme.Fields) simplescheme.Event {
	r := unpacker{p, record}
	e := r.bare()
	e.Fields = r.fields(buffer)
	return e
}

// An unpacker reads what the put methods wrote.
type unpacker struct {
	from *packedEvents
	rest string
}

func (r *unpacker) take(n int) string {
	taken := r.rest[:n]
	r.rest = r.rest[n:]
	return taken
}

// number is [binary.Uvarint] for a string.
func (r *unpacker) number() uint64 {
	var n uint64
	for shift := 0; ; shift += 7 {
		b := r.take(1)[0]
		n |= uint64(b&0x7f) << shift
		if b < 0x80 {
			return n
		}
	}
}

func (r *unpacker) size() int { return int(r.number()) }

func (r *unpacker) text() string {
	n := r.size()
	if n >= longText {
		return r.from.long[n-longText]
	}
	return r.take(n)
}

func (r *unpacker) count() simplescheme.Count {
	switch r.size() {
	case smallCount:
		return simplescheme.At(int64(r.number()))
	case hugeCount:
		c, _ := simplescheme.ParseCount(r.text()) // it was a count before
		return c
	}
	return simplescheme.Count{}
}

func (r *unpacker) bare() (e simplescheme.Event) {
	e.ID = r.text()
	e.Start = r.count()
	e.End = r.count()
	return e
}

func (r *unpacker) fields(buffer simplescheme.Fields) simplescheme.Fields {
	n := r.size()
	if n == 0 {
		return nil
	}
	fields := buffer[:min(n, cap(buffer))]
	if len(fields) < n {
		fields = make(simplescheme.Fields, n)
	}
	for i := range fields {
		f := &fields[i]
		name := &r.from.names[r.size()]
		f.Namespace = name.namespace
		f.Name = name.name
		f.Kind = name.kind
		f.Value = r.text()
		f.Attrs = nil
		for range r.size() {
			attr := r.from.names[r.size()]
			f.Attrs = append(f.Attrs, simplescheme.Attr{Namespace: attr.namespace, Name: attr.name, Value: r.text()})
		}
		f.Fields = r.fields(nil)
	}
	return fields
}
