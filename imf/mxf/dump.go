package mxf

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"io"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/source"
)

// A DumpFormat is one of the outputs of [Dump].
type DumpFormat string

const (
	DumpText   DumpFormat = "text"   // an indented tree
	DumpJSON   DumpFormat = "json"   // the same tree
	DumpRegXML DumpFormat = "regxml" // the final header metadata alone
)

// DumpOptions are the choices of [Dump].
type DumpOptions struct {
	Format DumpFormat // DumpText if empty
}

// Dump writes what an MXF file or any KLV stream holds, in the order of the
// file: offsets, names and decoded values, with unknown bytes in hexadecimal and
// essence counted but not read. If the file is damaged it writes what it can, as
// well-formed output, and returns an [*imf.Error] with the offset and the cause.
func Dump(ctx context.Context, w io.Writer, src imf.Source, opt DumpOptions, env imf.Env) error {
	src = source.WithContext(ctx, src)
	start, err := findHeader(src)
	isMXF := err == nil
	if !isMXF {
		if !errors.Is(err, ErrNotMXF) {
			return err
		}
		if head, _ := source.NewWindow(src, 0).At(0, 16); !UL(array16(string(head))).IsSMPTE() {
			return imf.Place{File: src.Name}.Failf("%w, and does not start with a KLV key", ErrNotMXF).Advise("check that it is the right file")
		}
	}
	out := bufio.NewWriterSize(w, 64<<10)
	d := dumper{src: src, isMXF: isMXF, values: source.NewWindow(src, 32<<10), names: newDecoder(src)}
	switch opt.Format {
	case DumpRegXML:
		return dumpRegXML(w, src, isMXF, env)
	case DumpJSON:
		d.out = newJSONTree(out, src)
	case DumpText, "":
		d.out = &textTree{w: out}
	default:
		return imf.Failf("mxf: %q is not a format of dump", opt.Format).Advise("use text, json or regxml")
	}
	stopped := d.file(start, out)
	err = cmp.Or(d.damage, stopped)
	d.out.finish(err)
	return cmp.Or(out.Flush(), err)
}

// A node is one line of a dump.
type node struct {
	kind    string
	offset  int64 // or none
	length  int64 // of the value, or none
	name    string
	key     *UL
	tag     *uint64
	value   *string
	clipped bool  // value shows only the start
	count   int64 // of the packets that it sums up

	openEnded bool // the file gives the unknown length
}

// A tree takes nodes: each that is opened holds those up to its close.
type tree interface {
	open(node)
	close()
	finish(error)
}

type dumper struct {
	src    imf.Source
	isMXF  bool
	out    tree
	values *source.Window
	names  *decoder // the primer and the definitions in force
	damage error    // the first that could be passed over

	part    *Partition // the one that is open
	counted extent
	footer  bool
	essence []node // the run that is being summed up
}

// maxEssenceKeys bounds the kinds of element that one summary tells apart.
const maxEssenceKeys = 256

func (d *dumper) leaf(n node) {
	d.out.open(n)
	d.out.close()
}

func (d *dumper) at(offset int64) imf.Place { return d.names.at(offset) }

func (d *dumper) file(start int64, out *bufio.Writer) error {
	if start > 0 {
		d.leaf(node{kind: "run-in", length: start})
	}
	defer d.closePartition()
	scan := klv.Scan
	if d.isMXF {
		scan = packets
	}
	for p, err := range scan(d.src, start, d.src.Size) {
		if err == nil {
			err = d.packet(p)
		} else if errors.Is(err, klv.ErrTruncated) && p.ValueOffset > 0 {
			d.cutPacket(p)
		}
		if err == nil {
			_, err = out.Write(nil) // stop once the output has failed
		}
		if err != nil {
			return err
		}
	}
	if d.isMXF && (!d.footer || d.part != nil && unfinished(*d.part, d.src.Size)) {
		return noFooter(d.at(d.src.Size))
	}
	return nil
}

// cutPacket shows what is left of the packet in which the file ends. The cut is
// the cause of whatever else is wrong with it.
func (d *dumper) cutPacket(p klv.Packet) {
	earlier := d.damage
	_ = d.packet(p)
	d.damage = earlier
}

func (d *dumper) closePartition() {
	d.flushEssence()
	if d.part != nil {
		d.out.close()
	}
	d.part = nil
}

func (d *dumper) flushEssence() {
	for _, n := range d.essence {
		d.leaf(n)
	}
	d.essence = d.essence[:0]
}

// sum adds a packet to the summary of the current run of essence.
func (d *dumper) sum(kind string, p klv.Packet) {
	i := slices.IndexFunc(d.essence, func(n node) bool { return *n.key == p.Key })
	if i < 0 {
		if len(d.essence) == maxEssenceKeys {
			d.flushEssence()
		}
		i, d.essence = len(d.essence), append(d.essence, node{kind: kind, offset: p.Offset, key: new(p.Key)})
	}
	d.essence[i].count++
	d.essence[i].length += p.Length
}

// inStream reports whether a packet belongs to an essence container or a generic
// stream, whatever its key.
func (d *dumper) inStream(p klv.Packet) bool {
	inside := d.counted.holds(p)
	if d.part == nil {
		return p.Key.IsSMPTE() && p.Key[4] == 0x01 && p.Key[5] == 0x02
	}
	return isEssence(p.Key) || d.part.BodySID != 0 && !inside && !isMetadata(p.Key) && !endsMetadata(p.Key)
}

func (d *dumper) packet(p klv.Packet) error {
	switch inStream := d.inStream(p); {
	case p.Key.IsFill() && len(d.essence) > 0:
		d.sum("fill", p)
		return nil
	case inStream && !p.Key.IsFill():
		d.sum("essence", p)
		return nil
	case isPartition(p.Key), isRIP(p.Key):
		d.closePartition()
	case isPrimer(p.Key):
		if err := d.lookAhead(p); err != nil {
			return err
		}
	}
	d.flushEssence()
	value, err := d.values.At(p.ValueOffset, needed(p))
	if err != nil {
		return err
	}
	n := node{offset: p.Offset, length: p.Length, key: &p.Key, openEnded: p.OpenEnded}
	if isPartition(p.Key) {
		d.partition(n, p, value)
	} else {
		d.item(n, p.ValueOffset, value, 0)
	}
	return nil
}

// needed returns how much of a packet's value a dump looks at.
func needed(p klv.Packet) int64 {
	switch {
	case p.Key.IsFill():
		return 0
	case p.Key.IsSMPTE() && p.Key.Coding() == klv.NotGroup, p.Length > maxSetSize:
		return min(p.Length, maxShown)
	}
	return p.Length
}

// lookAhead reads a primer, and the definitions among the sets that follow it.
// Damage is left for the dump itself to come upon.
func (d *dumper) lookAhead(primer klv.Packet) error {
	d.names = newDecoder(d.src)
	for p, err := range packets(d.src, primer.Offset, d.src.Size) {
		if endsMetadata(p.Key) || isPrimer(p.Key) && p != primer {
			break
		}
		if err == nil && (p == primer || isDefinition(p.Key)) {
			err = d.names.add(p)
		}
		if err != nil && !isDamage(err) {
			return err
		}
	}
	_, _ = d.names.finish() // it names what it can before it can fail
	return nil
}

// dumpRegXML writes the header metadata, or as much of it as comes before the
// damage.
func dumpRegXML(w io.Writer, src imf.Source, isMXF bool, env imf.Env) error {
	m, err := readAny(src, isMXF, env)
	if m == nil && isDamage(err) {
		m = salvage(src)
	}
	if m == nil || len(m.Roots) == 0 {
		return err
	}
	root := m.Preface
	if root == nil && len(m.Roots) == 1 {
		root = m.Roots[0]
	} else if root == nil {
		root = NewSetOf(ClassByKey(privateKey(0, 0))).PutProperty(PropertyByKey(privateKey(0, 1)), Refs(m.Roots...))
	}
	return cmp.Or(WriteRegXML(w, root), err)
}

// readAny may return both the metadata and damage that lies beyond it.
func readAny(src imf.Source, isMXF bool, env imf.Env) (*Metadata, error) {
	if !isMXF {
		return ReadMetadata(src, env)
	}
	r, err := NewReader(src, env)
	if err != nil {
		return nil, err
	}
	_, err = r.Partitions()
	return r.Metadata, err
}

// salvage returns the first sets of a file, up to its first fault.
func salvage(src imf.Source) *Metadata {
	start, _ := findHeader(src)
	d := newDecoder(src)
	for p, err := range packets(src, start, src.Size) {
		if err != nil || len(d.sets) > 0 && endsMetadata(p.Key) || d.add(p) != nil {
			break
		}
	}
	m, _ := d.finish()
	return m
}
