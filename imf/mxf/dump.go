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
	if !isMXF && !errors.Is(err, ErrNotMXF) {
		return err
	}
	if !isMXF && !startsWithKey(src) {
		return imf.Place{File: src.Name}.Failf("%w, and does not start with a KLV key", ErrNotMXF).
			Advise("check that it is the right file")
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
	stoppedBy := d.file(start, out)
	err = cmp.Or(d.damage, stoppedBy)
	d.out.finish(err)
	return cmp.Or(out.Flush(), err)
}

func startsWithKey(src imf.Source) bool {
	head, _ := source.NewWindow(src, 0).At(0, 16) // what cannot be read is no key
	var key UL
	copy(key[:], head)
	return key.IsSMPTE()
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

// A tree writes nodes. Those that come between a node's open and its close are
// its children.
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
	damage error    // the first that did not stop the dump

	part      *Partition   // the one that is open
	header    headerExtent // of part
	sawFooter bool
	essence   []node // the run that is being summed up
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
	if !d.isMXF {
		return nil
	}
	lastIsCut := d.part != nil && countsReachPast(*d.part, d.src.Size)
	if !d.sawFooter || lastIsCut {
		return noFooter(d.at(d.src.Size))
	}
	return nil
}

// cutPacket shows what is left of the packet in which the file ends. Damage within
// it is not kept, since the error to report is that the file is cut.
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

// sumUp adds a packet to the summary of the current run of essence.
func (d *dumper) sumUp(kind string, p klv.Packet) {
	i := slices.IndexFunc(d.essence, func(n node) bool { return *n.key == p.Key })
	if i < 0 {
		if len(d.essence) == maxEssenceKeys {
			d.flushEssence()
		}
		i = len(d.essence)
		d.essence = append(d.essence, node{kind: kind, offset: p.Offset, key: new(p.Key)})
	}
	d.essence[i].count++
	d.essence[i].length += p.Length
}

// inStream reports whether a packet belongs to an essence container or a generic
// stream, whatever its key.
func (d *dumper) inStream(p klv.Packet) bool {
	counted := d.header.covers(p)
	switch {
	case d.part == nil:
		return isEssenceElement(p.Key)
	case isEssence(p.Key):
		return true
	}
	isKnown := isMetadata(p.Key) || endsMetadata(p.Key)
	return d.part.BodySID != 0 && !counted && !isKnown
}

func (d *dumper) packet(p klv.Packet) error {
	inStream := d.inStream(p) // called for every packet, since d.header follows them
	switch {
	case p.Key.IsFill() && len(d.essence) > 0:
		d.sumUp("fill", p)
		return nil
	case inStream && !p.Key.IsFill():
		d.sumUp("essence", p)
		return nil
	case isPartition(p.Key), isRIP(p.Key):
		d.closePartition()
	case isPrimer(p.Key):
		if err := d.lookAhead(p); err != nil {
			return err
		}
	}
	d.flushEssence()
	value, err := d.values.At(p.ValueOffset, sizeToRead(p))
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

// sizeToRead returns how much of a packet's value a dump looks at.
func sizeToRead(p klv.Packet) int64 {
	switch {
	case p.Key.IsFill():
		return 0
	case p.Key.IsSMPTE() && p.Key.Coding() == klv.NotGroup, p.Length > maxSetSize:
		return min(p.Length, maxShown)
	}
	return p.Length
}

// lookAhead reads a primer, and the definitions among the sets that follow it. It
// ignores damage, which the dump reports when it gets there.
func (d *dumper) lookAhead(primer klv.Packet) error {
	d.names = newDecoder(d.src)
	for p, err := range packets(d.src, primer.Offset, d.src.Size) {
		isNextPrimer := isPrimer(p.Key) && p != primer
		if endsMetadata(p.Key) || isNextPrimer {
			break
		}
		if err == nil && (p == primer || isDefinition(p.Key)) {
			err = d.names.add(p)
		}
		if err != nil && !isDamage(err) {
			return err
		}
	}
	_, _ = d.names.finish() // it applies the definitions before it can fail
	return nil
}
