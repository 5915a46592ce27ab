package tlc

import (
	"cmp"
	"fmt"
	"math"
	"math/big"

	"github.com/imf-tev/imf-tev/imf"
)

// A dynamicItem is a dynamic item of a known class.
type dynamicItem interface {
	Item
	dynamic() *Dynamic
	step(n int64, by Increment) error
}

func (d *Dynamic) dynamic() *Dynamic { return d }

// RateOf returns how many times a second an item advances, which for a fixed
// item is the zero Rate.
func RateOf(item Item) imf.Rate {
	switch item := knownPart(item).(type) {
	case dynamicItem:
		return item.dynamic().Rate
	case *Unknown:
		return memberValue(&Property{Members: item.Extra}, "ItemRate", rateValue)
	}
	return imf.Rate{}
}

// Advance returns an item as it stands n steps later (4.14, 4.17), with its
// Duration shortened by as many. A fixed item, or an [Unknown] without a Base,
// is returned as it is. A timecode counts on through midnight; only its label
// wraps.
func Advance(item Item, n int64) (Item, error) {
	if n < 0 {
		return nil, fmt.Errorf("tlc: cannot advance an item by %d steps", n)
	}
	_, isDynamic := knownPart(item).(dynamicItem)
	if !isDynamic || n == 0 {
		return item, nil
	}
	item = clone(item)
	s := knownPart(item).(dynamicItem)
	if d := s.dynamic(); valueOf(d.Duration) > n {
		d.Duration = new(*d.Duration - n)
	}
	if err := s.step(n, incrementOf(s)); err != nil {
		return nil, fmt.Errorf("%.60s after %d steps: %w", item.Class(), n, err)
	}
	return item, nil
}

// truncate returns an item that claims no more than n steps, and at least one.
func truncate(item Item, n int64) Item {
	if _, ok := knownPart(item).(dynamicItem); !ok {
		return item
	}
	item = clone(item)
	n = max(n, 1)
	if d := knownPart(item).(dynamicItem).dynamic(); valueOf(d.Duration) > n {
		d.Duration = &n
	}
	if t, ok := knownPart(item).(*ST12Timecode); ok {
		t.TimeBits = firstN(t.TimeBits, n)
		t.UserBits = firstN(t.UserBits, n)
		t.DBBPairs = firstN(t.DBBPairs, n)
	}
	return item
}

// Between returns the label for a later time. Times are seconds since the items
// began a step together, as they do at a segment's start: l holds the values
// that are current at from, and the result those at to. Unless length is nil,
// its items claim no more steps than that many seconds from to take.
func (l *Label) Between(from, to, length *big.Rat) (*Label, error) {
	if l == nil {
		return nil, nil
	}
	advanced := &Label{Items: make([]Item, len(l.Items)), Extra: l.Extra}
	for i, item := range l.Items {
		var err error
		advanced.Items[i], err = itemBetween(item, from, to, length)
		if err != nil {
			return nil, err
		}
	}
	return advanced, nil
}

// itemBetween is [Label.Between] for one item.
func itemBetween(item Item, from, to, length *big.Rat) (Item, error) {
	rate := RateOf(item)
	if !rate.Valid() {
		return item, nil
	}
	fromStep, _, errFrom := rate.Count(from)
	toStep, _, errTo := rate.Count(to)
	if err := cmp.Or(errFrom, errTo); err != nil {
		return nil, err
	}
	item, err := Advance(item, toStep-fromStep)
	if err != nil || length == nil {
		return item, err
	}
	endStep, exact, err := rate.Count(new(big.Rat).Add(to, length))
	if err != nil { // more steps than an item can claim
		return item, nil
	}
	steps := endStep - toStep
	if !exact {
		steps = addLength(steps, 1)
	}
	return truncate(item, steps), nil
}

func firstN[T any](list []T, n int64) []T { return list[:min(n, int64(len(list)))] }

func skipN[T any](list []T, n int64) []T {
	if n >= int64(len(list)) {
		return nil
	}
	return list[n:]
}

func (m *MediaCount) step(n int64, by Increment) error    { return by.add(n, &m.Count) }
func (t *BasicTimecode) step(n int64, by Increment) error { return by.add(n, &t.Start) }
func (e *EdgeCode) step(n int64, by Increment) error      { return by.add(n, &e.Start) }
func (t *NTP) step(n int64, by Increment) error           { return by.add(n, &t.Seconds) }

// step drops the elements of the frames that have passed. A lone element of UserBits
// or DBBPairs holds for every frame, and stays.
func (t *ST12Timecode) step(n int64, by Increment) error {
	t.TimeBits = skipN(t.TimeBits, n)
	if len(t.UserBits) > 1 {
		t.UserBits = skipN(t.UserBits, n)
	}
	if len(t.DBBPairs) > 1 {
		t.DBBPairs = skipN(t.DBBPairs, n)
	}
	return t.BasicTimecode.step(n, by)
}

func (p *PTP) step(n int64, by Increment) error {
	seconds, nanos := p.Time.Seconds, int64(p.Time.Nanoseconds)
	if modulus := fromEnd(by.Moduli, 0); modulus <= 0 {
		by.Moduli = []int64{fromEnd(by.Moduli, 1), nanosPerSecond}
	}
	if err := by.add(n, &seconds, &nanos); err != nil {
		return err
	}
	if seconds < minInt48 || seconds > maxInt48 || nanos < 0 || nanos > math.MaxUint32 {
		return fmt.Errorf("the PTP time is out of range: %w", imf.ErrOverflow)
	}
	p.Time = PTPCount{seconds, uint32(nanos)}
	return nil
}

// fromEnd returns the element i places before the last, or 0.
func fromEnd(list []int64, i int) int64 {
	if i >= len(list) {
		return 0
	}
	return list[len(list)-1-i]
}

// maxIncrementMembers bounds the arithmetic of a step. A clock has four.
const maxIncrementMembers = 64

func (c Increment) size() int { return max(len(c.Amounts), len(c.Moduli)) }

// add advances the members of a value by n steps.
func (c Increment) add(n int64, members ...*int64) error {
	if size := c.size(); size > maxIncrementMembers {
		return fmt.Errorf("an increment of %d members is past the limit of %d", size, maxIncrementMembers)
	}
	carry := new(big.Int)
	for i := range members {
		member := members[len(members)-1-i]
		amount := big.NewInt(fromEnd(c.Amounts, i))
		modulus := big.NewInt(fromEnd(c.Moduli, i))
		if i == len(members)-1 {
			amount, modulus = c.folded(i)
		}
		v := amount.Mul(amount, big.NewInt(n))
		v.Add(v, carry)
		v.Add(v, big.NewInt(*member))
		carry.SetInt64(0)
		if modulus.Sign() > 0 {
			carry.DivMod(v, modulus, v)
		}
		if !v.IsInt64() {
			return imf.ErrOverflow
		}
		*member = v.Int64()
	}
	return nil
}

// folded merges the member i places before the last and all before it into one amount
// and modulus. So {0,0,0,1} modulo {24,60,60,25} becomes 1 modulo the frames in a day.
func (c Increment) folded(i int) (amount, modulus *big.Int) {
	amount, modulus = new(big.Int), big.NewInt(1)
	last := max(c.size(), i+1)
	for ; i < last; i++ {
		amount.Add(amount, new(big.Int).Mul(modulus, big.NewInt(fromEnd(c.Amounts, i))))
		modulus.Mul(modulus, big.NewInt(max(fromEnd(c.Moduli, i), 0)))
	}
	return amount, modulus
}
