package tlc

import (
	"strings"
	"sync"
)

// An itemClass holds the facts about a concrete class of item that the dictionary lacks.
type itemClass struct {
	create   func(from Item) Item // a copy of from, or a zero item for nil
	value    string               // the property that holds the value, by which a subclass is recognised
	upstream upstreams
}

// upstreams are a class's defaults for the Upstream of its time scale, zone and calendar.
type upstreams struct{ timeScale, timeZone, calendar string }

// create returns a copy of from if that is a P, and otherwise a zero T.
func create[T any, P interface {
	*T
	Item
}](from Item) Item {
	p, _ := from.(P)
	return P(new(valueOf(p)))
}

// itemClasses lists each class before those that inherit its value.
var itemClasses = sync.OnceValue(func() []itemClass {
	none := upstreams{tagNone, tagNone, tagNone}
	tai := upstreams{"TAI", tagNone, tagNone}
	return []itemClass{
		{create[BasicTimecode], "BasicTimecodeStart", none},
		{create[SourceName], "TLCName", none},
		{create[SourceIdentifier], "TLCIdentifier", none},
		{create[BasicUMID], "TLC_UMID", none},
		{create[MediaCount], "TLCCount", none},
		{create[EdgeCode], "TLCEdgeStart", none},
		{create[PTP], "PTP_Time", tai},
		{create[NTP], "NTP_Time", upstreams{"NTP", tagNone, tagNone}},
		{create[ST2059PTP], "PTP_Time", tai},
		{create[AugmentedTimecode], "BasicTimecodeStart", upstreams{"TAI", "UTC", "Gregorian"}},
		{create[ST2059Timecode], "BasicTimecodeStart", upstreams{"ST309", "ST309", "ST309"}},
		{create[ST12Timecode], "BasicTimecodeStart", none},
	}
})

var classesBySymbol = sync.OnceValue(func() map[string]*itemClass {
	classes := itemClasses()
	bySymbol := map[string]*itemClass{}
	for i := range classes {
		bySymbol[classes[i].create(nil).Class()] = &classes[i]
	}
	bySymbol["TLC_IEEE1588_2"] = bySymbol["TLC_ST2059_2"] // as the example in 8.6 calls it
	return bySymbol
})

// classOf returns nil for a class that is not one of the twelve.
func classOf(symbol string) *itemClass { return classesBySymbol()[symbol] }

// knownPart returns the Base of an Unknown that has one, and otherwise the item.
func knownPart(item Item) Item {
	if u, ok := item.(*Unknown); ok && u.Base != nil {
		return knownPart(u.Base)
	}
	return item
}

// clone returns a shallow copy of an item. The Base of an Unknown is copied too.
func clone(item Item) Item {
	u, ok := item.(*Unknown)
	if !ok {
		return classOf(item.Class()).create(item)
	}
	c := *u
	if c.Base != nil {
		c.Base = clone(c.Base)
	}
	return &c
}

func parseItem(p *Property) (Item, error) {
	if c := classOf(p.Name); c != nil && p.Namespace == "" {
		item := c.create(nil)
		return item, decode(p, item)
	}
	// An extension shows which class it extends by the properties it inherits.
	for _, c := range itemClasses() {
		if p.get(c.value) == nil {
			continue
		}
		u := &Unknown{Name: p.Name, Namespace: p.Namespace, Base: c.create(nil)}
		if _, ok := u.Base.(*BasicTimecode); ok && p.get("TimeBits") != nil {
			u.Base = new(ST12Timecode)
		}
		return u, decode(p, u)
	}
	u := &Unknown{Name: p.Name, Namespace: p.Namespace}
	return u, decode(p, u)
}

func parseItems(p *Property) ([]Item, error) {
	if strings.TrimSpace(p.Value) != "" {
		return nil, p.isNot("a list of items")
	}
	var items []Item
	for i := range p.Members {
		item, err := parseItem(&p.Members[i])
		if err != nil {
			return nil, err
		}
		items = append(items, item)
	}
	return items, nil
}

func formatItems(a *arena, items []Item) Property {
	p := Property{Members: a.take(len(items))[:len(items)], shape: references}
	for i, item := range items {
		p.Members[i] = a.encode(item.Class(), item)
		if u, ok := item.(*Unknown); ok {
			p.Members[i].Namespace = u.Namespace
		}
	}
	return p
}
