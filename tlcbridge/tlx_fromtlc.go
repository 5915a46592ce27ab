package tlcbridge

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
	"github.com/imf-tev/imf-tev/simplescheme"
	"github.com/imf-tev/imf-tev/tlcbridge/internal/tlxrun"
	"github.com/imf-tev/imf-tev/tlcbridge/tlc"
	"github.com/imf-tev/imf-tev/tlcbridge/tlx"
)

// tlcSpans returns the TLX labels of TLC events.
func (o *tlxWriter) tlcSpans(events []simplescheme.Event, env imf.Env) ([]tlxSpan, error) {
	if events == nil {
		return nil, nil
	}
	doc := *o.doc
	doc.Events = simplescheme.EventsOf(events...)
	tracks, err := ToTLC(&doc, env)
	if err != nil {
		return nil, err
	}
	var spans []tlxSpan
	for _, t := range tracks {
		trackEnd := t.End()
		for i := range t.Segments {
			s := &t.Segments[i]
			o.lost.addIf(s.Comment != "", "EventComment")
			o.lost.addIf(len(s.Derived) > 0, "TLCDerivedComponent")
			items := itemsTLXCanHold(itemsOf(s.Label), o.lost)
			if len(items) == 0 {
				continue
			}
			span, err := o.tlcSpan(t, s.Start, segmentEnd(s, trackEnd), items)
			if err != nil {
				return nil, imf.Failf("the label at %d: %w", s.Start, err).Advise("move or shorten its event")
			}
			o.addToTotal(span)
			spans = append(spans, span)
		}
	}
	return spans, nil
}

func (o *tlxWriter) tlcSpan(t *tlc.Track, start, end int64, items []tlc.Item) (tlxSpan, error) {
	seconds := t.EditRate.Seconds(end - start)
	rate := tlxUnitRate(items, o.doc.EditRate, seconds)
	from, _, errFrom := t.EditRate.Nearest(start-t.Origin, o.doc.EditRate)
	to, _, errTo := t.EditRate.Nearest(end-t.Origin, o.doc.EditRate)
	negatedUnits, _, errLength := rate.Count(new(big.Rat).Neg(seconds)) // so as to round up
	span := tlxSpan{
		start:  from,
		end:    to,
		rate:   rate,
		length: max(-negatedUnits, 1),
		label:  func(n int64) (tlx.Label, error) { return tlxLabelOf(items, n, rate) },
	}
	return span, cmp.Or(errFrom, errTo, errLength)
}

// tlxLabelOf returns the label that items have after n media units of a rate.
func tlxLabelOf(items []tlc.Item, n int64, rate imf.Rate) (tlx.Label, error) {
	var l tlx.Label
	for _, item := range items {
		if itemRate := tlc.RateOf(item); itemRate.Valid() {
			steps, _, err := rate.Floor(n, itemRate)
			if err != nil {
				return l, err
			}
			item, err = tlc.Advance(item, steps)
			if err != nil {
				return l, err
			}
		}
		putInTLXLabel(&l, item)
	}
	if !l.Count.Set && tlxrun.Usable(rate) { // nothing else would give the rate
		l.Interval = tlx.Some([2]int64{rate.Den, rate.Num})
	}
	return l, nil
}

// tlxUnitRate returns the rate of the media units that a TLC label of so many
// seconds describes. A document's rate may be far finer than any of them.
func tlxUnitRate(items []tlc.Item, document imf.Rate, seconds *big.Rat) imf.Rate {
	var count, code, ptp imf.Rate
	for _, item := range items {
		switch item.(type) {
		case *tlc.MediaCount:
			count = tlc.RateOf(item)
		case timecodeItem:
			code = tlc.RateOf(item)
		case *tlc.PTP, *tlc.ST2059PTP:
			ptp = tlc.RateOf(item)
		}
	}
	// Whether one label for the whole length has a rate with terms of 32 bits.
	fitsRate := seconds.Sign() > 0 && seconds.Num().BitLen() < 32 && seconds.Denom().BitLen() < 32
	switch {
	case count.Valid() && (!code.Valid() || count.Compare(code) > 0):
		return count
	case code.Valid():
		return code
	case timecode.BaseOf(document) <= tlxrun.MaxFrameRate:
		return document
	case ptp.Valid() && ptp.Compare(document) < 0:
		return ptp
	case !ptp.Valid() && fitsRate: // nothing changes, so one label will do
		return imf.Rate{Num: seconds.Denom().Int64(), Den: seconds.Num().Int64()}
	}
	return document
}

// A timecodeItem is a tlc.BasicTimecode or a subclass of it.
type timecodeItem interface{ Timecode() timecode.Timecode }

// itemsTLXCanHold returns the items that TLX can hold, and names the rest.
func itemsTLXCanHold(items []tlc.Item, lost tlxLosses) []tlc.Item {
	var (
		shared []tlc.Item
		taken  []string
	)
	for _, item := range items {
		if u, ok := item.(*tlc.Unknown); ok && u.Base != nil {
			lost.add("what " + u.Name + " adds to " + u.Base.Class())
			item = u.Base
		}
		var l tlx.Label
		target := putInTLXLabel(&l, item)
		_, err := l.MarshalJSON() // it checks the values
		switch {
		case target == "":
			lost.add(item.Class())
		case err != nil:
			lost.add("a " + item.Class() + " that " + target + " cannot hold")
		case slices.Contains(taken, target):
			lost.add("a second " + item.Class())
		default:
			shared = append(shared, item)
			taken = append(taken, target)
			noteLostProperties(item, lost)
		}
	}
	return shared
}

func noteLostProperties(item tlc.Item, lost tlxLosses) {
	for _, f := range tlc.MarshalFields(item) {
		switch f.Name {
		case "ItemRate", "ItemDuration", "IntervalIncrement", "TLCName", "TLCIdentifier", "TLCIdentifierKind",
			"TLCCount", "PTP_Time", "BasicTimecodeStart", "BasicTimecodeRoundedBase", "BasicTimecodeDropFrame",
			"BasicTimecodeDisplayFormat", "UserBits", "DBBPairs":
			// TLX says these too.
		case "TimeBits":
			t, ok := item.(*tlc.ST12Timecode)
			hasFlags := func(bits uint32) bool { return bits&tlxOtherFlags != 0 }
			lost.addIf(ok && slices.ContainsFunc(t.TimeBits, hasFlags), "the flags in TimeBits")
		default:
			lost.add(f.Name)
		}
	}
}

// putInTLXLabel gives a label the counterpart of a TLC item. It returns the name of
// that TLX item, or "" if there is none. A value that TLX cannot hold is left out.
func putInTLXLabel(l *tlx.Label, item tlc.Item) string {
	switch item := item.(type) {
	case *tlc.SourceName:
		l.Name = item.Name
		return "TLXsourceName"
	case *tlc.SourceIdentifier:
		if id, err := imf.ParseID(item.Identifier); err == nil {
			l.SourceID = id.Bare()
		}
		return "TLXuniqueSourceID"
	case *tlc.MediaCount:
		l.Count = tlx.Some(item.Count)
		l.Rate = tlx.Some([2]int64{item.Rate.Num, item.Rate.Den})
		return "TLXmediaCount"
	case *tlc.ST2059PTP:
		return putInTLXLabel(l, &item.PTP)
	case *tlc.PTP:
		l.PTPTime = tlx.Some([2]int64{item.Time.Seconds, int64(item.Time.Nanoseconds)})
		return "TLXptpTimestamp"
	case timecodeItem:
		if err := l.SetTimecode(item.Timecode()); err == nil {
			putUserBits(l, item)
		}
		return "TLXst12"
	}
	return ""
}

func putUserBits(l *tlx.Label, item timecodeItem) {
	t, ok := item.(*tlc.ST12Timecode)
	if ok && len(t.UserBits) > 0 {
		l.BinaryGroups = fmt.Sprintf("%08x", t.UserBits[0])
	}
	if ok && len(t.DBBPairs) > 0 {
		l.DBB1 = fmt.Sprintf("%02x", t.DBBPairs[0]>>8)
		l.DBB2 = fmt.Sprintf("%02x", t.DBBPairs[0]&0xff)
	}
}
