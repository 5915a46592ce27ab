package mxf

import (
	"fmt"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

const primerEntrySize = 2 + 16

// A decoder turns the packets of one copy of header metadata into sets.
type decoder struct {
	catalog
	origin *origin
	window *source.Window
	found  rule.Tally
	spent  budget

	primer   map[uint64]*binding // by tag; nil until a primer is read
	unlisted map[uint64]*binding // tags that the primer lacks
	bindings map[*Property]*binding
	serial   int    // of the set being decoded
	scratch  []item // its items, until their number is known
	sets     []*Set
}

// A binding is a property, and the serial number of the last set that had it. If that
// is the set being decoded, the property is repeated.
type binding struct {
	property *Property
	serial   int
}

func newDecoder(src imf.Source) *decoder {
	return &decoder{
		catalog:  newCatalog(),
		origin:   &origin{file: src.Name},
		window:   source.NewWindow(src, 32<<10),
		unlisted: map[uint64]*binding{},
		bindings: map[*Property]*binding{},
	}
}

func (d *decoder) at(offset int64) imf.Place { return imf.Place{File: d.origin.file, Offset: offset} }

// add takes in a primer or a set, and ignores any other packet.
func (d *decoder) add(p klv.Packet) error {
	coding, isSet := setCoding(p.Key)
	isWanted := isSet || isPrimer(p.Key)
	if !isWanted || endsMetadata(p.Key) {
		return nil
	}
	if err := d.spent.spend(d.at(p.Offset), 1, 0, p.Length); err != nil {
		return err
	}
	if len(d.classes)+len(d.properties) > maxKeys {
		return overLimit(d.at(p.Offset), "the number of different classes and properties", maxKeys)
	}
	value, err := d.window.At(p.ValueOffset, p.Length)
	if err != nil {
		return err
	}
	if !isSet {
		return d.readPrimer(p, value)
	}
	s, err := d.readSet(p, coding, value)
	if s == nil {
		return err
	}
	d.sets = append(d.sets, s)
	return d.spent.spend(d.at(p.Offset), 0, len(s.items), 0)
}

func (d *decoder) bind(key UL) *binding {
	p := d.property(key)
	if d.bindings[p] == nil {
		d.bindings[p] = &binding{property: p}
	}
	return d.bindings[p]
}

// primerEntries returns the entries in the value of a primer, end to end.
func primerEntries(value []byte) (string, error) {
	const maxEntries = 1 << 16 // one for each tag
	entries, _, ok := batch(string(value), primerEntrySize)
	if !ok || len(entries) > maxEntries*primerEntrySize {
		return "", fmt.Errorf("the primer's %d bytes are not a list of tags and keys", len(value))
	}
	return entries, nil
}

func (d *decoder) readPrimer(p klv.Packet, value []byte) error {
	entries, err := primerEntries(value)
	if err != nil {
		return faultAt(rule.MXFPrimer, d.at(p.Offset), "%w", err)
	}
	d.primer = map[uint64]*binding{}
	for ; entries != ""; entries = entries[primerEntrySize:] {
		tag := unsigned(entries[:2])
		b := d.bind(array16(entries[2:]))
		if old := d.primer[tag]; old == nil {
			d.primer[tag] = b
		} else if old != b {
			d.found.Add(rule.MXFTagAmbiguous, d.at(p.Offset), "the primer gives tag %04x to both %s and %s",
				tag, old.property, b.property)
		}
	}
	return nil
}

// lookup finds the property that a local tag stands for.
func (d *decoder) lookup(c *Class, tag uint64) (b *binding, inPrimer bool) {
	if b := d.primer[tag]; b != nil {
		return b, true
	}
	if c.Symbol == "" && tag < 0x100 { // Avid's root set gives these low tags meanings of its own
		return d.bind(keyOfUnknownTag(tag)), false
	}
	if d.unlisted[tag] == nil {
		key := keyOfUnknownTag(tag)
		static := standard().tags[uint16(tag)]
		if static != nil && tag == uint64(static.tag) {
			key = static.Key
		}
		d.unlisted[tag] = d.bind(key)
	}
	return d.unlisted[tag], false
}

// keyOfUnknownTag stands in for the key of a tag that nothing explains, so that
// its value is kept.
func keyOfUnknownTag(tag uint64) UL { return privateKey(1, uint32(tag)) }

// readSet returns nil and no error for a packet that only looked like a set.
func (d *decoder) readSet(p klv.Packet, coding UL, value []byte) (*Set, error) {
	s := &Set{Class: d.class(p.Key), origin: d.origin, position: p.Offset}
	if s.Class.Symbol == "" && !isInstance(coding, value) {
		return nil, nil
	}
	d.serial++
	d.scratch = d.scratch[:0]
	data := string(value) // one copy, which all the items share
	for it, err := range klv.Items(coding, value) {
		place := d.at(p.ValueOffset + int64(it.Offset))
		if len(d.scratch) == maxSetProperties {
			return nil, overLimit(place, "the number of properties in a set", maxSetProperties)
		}
		if err != nil {
			return nil, faultAt(rule.MXFSet, place, "a %s set is damaged (%v)", s.Class, err)
		}
		var b *binding
		inPrimer := true
		if it.Key == (UL{}) {
			b, inPrimer = d.lookup(s.Class, it.Tag)
		} else {
			b = d.bind(it.Key)
		}
		// A missing primer is reported once, and not again for each static tag.
		isExcused := d.primer == nil && b.property.Symbol != ""
		if !inPrimer && !isExcused {
			d.found.Add(rule.MXFTagUnlisted, place, "tag %04x of %s is not in the primer", it.Tag, s.Class)
		}
		if b.serial == d.serial {
			d.found.Add(rule.MXFPropertyRepeated, place, "%s has %s twice, and the first is used", s.Class, b.property)
			continue
		}
		b.serial = d.serial
		stored := data[it.ValueOffset : it.ValueOffset+len(it.Value)]
		d.scratch = append(d.scratch, item{property: b.property, data: widened(b.property.Type, stored)})
	}
	s.items = append(make([]item, 0, len(d.scratch)), d.scratch...)
	return s, nil
}

// isInstance reports whether a value is a well-formed set with an instance id.
// Header metadata may hold other, private packets.
func isInstance(coding UL, value []byte) bool {
	hasID := false
	for it, err := range klv.Items(coding, value) {
		if err != nil {
			return false
		}
		if it.Tag == tagInstanceID && len(it.Value) == 16 {
			hasID = true
		}
	}
	return hasID
}
