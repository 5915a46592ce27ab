package mxf

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"strconv"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// maxShown bounds the bytes of one opaque value that a dump shows.
const maxShown = 4096

// fieldNode returns the node of a member of a pack, a record or an array.
func fieldNode(name string) node { return node{kind: "field", offset: none, length: none, name: name} }

func (d *dumper) field(name, value string) {
	n := fieldNode(name)
	n.value = &value
	d.leaf(n)
}

func (d *dumper) number(name string, n int64) { d.field(name, strconv.FormatInt(n, 10)) }

// damaged notes a fault that leaves the next packet readable.
func (d *dumper) damaged(r *rule.Rule, offset int64, cause error) {
	d.damage = cmp.Or(d.damage, faultAt(r, d.at(offset), "%w", cause))
	d.leaf(node{kind: "damage", offset: offset, length: none, value: new(cause.Error())})
}

// partition opens a node that stays open for the packets of the partition.
func (d *dumper) partition(n node, pack klv.Packet, value []byte) {
	d.part = &Partition{Offset: pack.Offset, Start: pack.End()}
	p := &d.part.PartitionPack
	err := p.decode(pack.Key, value)
	n.kind = "partition"
	n.name = string(p.Kind)
	status := p.status()
	if status != "" && err == nil {
		n.value = &status
	}
	d.out.open(n)
	d.header = headerExtent{count: p.HeaderByteCount}
	if p.Kind == FooterPartition {
		d.sawFooter = true
	}
	if err != nil {
		d.damaged(rule.MXFPartitionPack, pack.Offset, err)
		return
	}
	d.field("Version", fmt.Sprintf("%d.%d", p.MajorVersion, p.MinorVersion))
	d.number("KAGSize", int64(p.KAGSize))
	d.number("ThisPartition", p.ThisPartition)
	d.number("PreviousPartition", p.PreviousPartition)
	d.number("FooterPartition", p.FooterPartition)
	d.number("HeaderByteCount", p.HeaderByteCount)
	d.number("IndexByteCount", p.IndexByteCount)
	d.number("IndexSID", int64(p.IndexSID))
	d.number("BodyOffset", p.BodyOffset)
	d.number("BodySID", int64(p.BodySID))
	d.field("OperationalPattern", p.OperationalPattern.String())
	for _, label := range p.EssenceContainers {
		d.field("EssenceContainer", label.String())
	}
}

// item writes a packet or a member of a group that has a key. Its value starts at the
// offset base, and only the start of a long value is given.
func (d *dumper) item(n node, base int64, value []byte, depth int) {
	key := *n.key
	coding, isSet := setCoding(key)
	n.kind = key.Coding().String()
	hasMembers := key.Coding() != klv.NotGroup && key.Coding() != klv.DefinedLengthPack
	whole := int64(len(value)) == n.length
	endsFile := base+int64(len(value)) == d.src.Size
	isCutGroup := endsFile && hasMembers // whose first members can still be shown
	switch {
	case key.IsFill():
		n.kind = "fill"
		d.leaf(n)
	case !whole && !isCutGroup:
		d.opaque(n, value)
	case isPrimer(key):
		d.primer(n, value)
	case isRIP(key):
		d.rip(n, value)
	case !key.IsSMPTE() && isSet && isInstance(coding, value):
		n.kind = klv.LocalSet.String()
		d.group(n, coding, base, value, depth)
		return // its key is a UUID, which is no fault for a class
	case key.Coding() == klv.NotGroup:
		d.property(n, d.names.knownProperty(key), value)
	case key.Coding() == klv.DefinedLengthPack:
		d.opaque(n, value)
	default:
		d.group(n, key, base, value, depth)
	}
	// MXF files have private keys of every shape, which Check only warns of.
	if err := key.CheckKey(); err != nil && !d.isMXF {
		d.damaged(rule.MXFKey, n.offset, err)
	}
}

func (d *dumper) opaque(n node, value []byte) {
	value = value[:min(len(value), maxShown)]
	n.value = new(hex.EncodeToString(value))
	n.clipped = int64(len(value)) < n.length
	d.leaf(n)
}

func (d *dumper) primer(n node, value []byte) {
	n.kind = "primer"
	d.out.open(n)
	defer d.out.close()
	entries, err := primerEntries(value)
	if err != nil {
		d.damaged(rule.MXFPrimer, n.offset, err)
	}
	for ; entries != ""; entries = entries[primerEntrySize:] {
		key := UL(array16(entries[2:]))
		entry := fieldNode(d.names.knownProperty(key).Symbol)
		entry.key = &key
		entry.tag = new(unsigned(entries[:2]))
		d.leaf(entry)
	}
}

func (d *dumper) rip(n node, value []byte) {
	n.kind = "random index pack"
	d.out.open(n)
	defer d.out.close()
	for _, e := range decodeRIP(value) {
		d.field("Partition", fmt.Sprintf("BodySID %d at %d", e.BodySID, e.Offset))
	}
	if len(value)%ripEntrySize != ripLengthSize {
		cause := fmt.Errorf("the random index pack's %d bytes are not a list of partitions", len(value))
		d.damaged(rule.MXFRIP, n.offset, cause)
		return
	}
	length := fields(value[len(value)-ripLengthSize:])
	d.number("Length", length.next(ripLengthSize))
}

func (d *dumper) group(n node, coding UL, base int64, value []byte, depth int) {
	class := d.names.knownClass(*n.key)
	n.name = class.Symbol
	d.out.open(n)
	defer d.out.close()
	if depth > source.MaxDepth {
		d.damaged(rule.MXFSet, n.offset, fmt.Errorf("groups are nested more than %d deep", source.MaxDepth))
		return
	}
	// Only in MXF does a tag mean what a primer or the dictionary says.
	hasTwoByteTags := coding[5]&0x1f == longSetCoding // whatever the size of its lengths
	hasMXFTags := hasTwoByteTags && (class.Symbol != "" || d.names.primer != nil)
	for it, err := range klv.Items(coding, value) {
		member := node{kind: "item", offset: base + int64(it.Offset), length: int64(len(it.Value))}
		switch {
		case err != nil:
			d.damaged(rule.MXFSet, member.offset, fmt.Errorf("a %s is damaged (%v)", n.kind, err))
		case coding.Coding() == klv.UniversalSet, coding.Coding() == klv.GlobalSet:
			member.key = &it.Key
			d.item(member, base+int64(it.ValueOffset), it.Value, depth+1)
		case hasMXFTags:
			b, inPrimer := d.names.lookup(class, it.Tag)
			member.tag = &it.Tag
			if inPrimer || b.property.Symbol != "" {
				member.key = &b.property.Key
			}
			d.property(member, b.property, it.Value)
		case coding.Coding() == klv.LocalSet:
			member.tag = &it.Tag
			d.opaque(member, it.Value)
		default:
			d.opaque(member, it.Value)
		}
	}
}

func (d *dumper) property(n node, p *Property, value []byte) {
	n.name = p.Symbol
	v := Value{Type: p.Type, data: widened(p.Type, string(value))}
	if !v.fits() || v.Type.Kind == KindBytes {
		d.opaque(n, value)
		return
	}
	d.value(n, v)
}

func (d *dumper) value(n node, v Value) {
	t := v.Type
	isByteArray := t.Kind == KindArray && t.Elem.Size == 1
	if !t.Kind.isCompound() || isByteArray {
		n.value = new(v.String())
		if t.Symbol == "IndexEntry" || t.Symbol == "DeltaEntry" {
			n.value = new(describeEntry(v))
		}
		d.leaf(n)
		return
	}
	d.out.open(n)
	defer d.out.close()
	if t.HoldsSets() {
		for ids := v.references(); ids != ""; ids = ids[16:] {
			d.field("", imf.ID(array16(ids)).String())
		}
		return
	}
	for i, part := range v.Elements() {
		member := fieldNode("")
		if t.Kind == KindRecord {
			member.name = t.Members[i].Name
		}
		d.value(member, part)
	}
}

func describeEntry(v Value) string {
	var s string
	f := fields(v.data)
	switch {
	case v.Type.Symbol == "DeltaEntry" && len(f) >= deltaEntrySize:
		e := f.deltaEntry()
		s = fmt.Sprintf("position table %d, slice %d, delta %d", e.PosTableIndex, e.Slice, e.ElementDelta)
	case v.Type.Symbol == "IndexEntry" && len(f) >= indexEntrySize:
		e := f.indexEntry()
		s = fmt.Sprintf("temporal offset %d, key frame offset %d, flags %02x, stream offset %d",
			e.TemporalOffset, e.KeyFrameOffset, e.Flags, e.StreamOffset)
	default:
		return v.String()
	}
	if len(f) > 0 {
		s += fmt.Sprintf(", then %x", []byte(f))
	}
	return s
}
