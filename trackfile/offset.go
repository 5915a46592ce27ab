package trackfile

import (
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// offset finds where time zero of the events plays, and reports all that moves
// it, even if the shifts cancel out.
func (f *file) offset(fileRate imf.Rate) *big.Rat {
	total := f.originShift(f.track, fileRate)
	shifted := false
	for _, pkg := range f.packages("MaterialPackage") {
		for _, track := range pkg.Children("PackageTracks") {
			shift := f.materialShift(track, fileRate) // every shift is reported, and the first counts
			if shift.Sign() != 0 && !shifted {
				total.Add(total, shift)
				shifted = true
			}
		}
	}
	if total.Sign() == 0 {
		return nil
	}
	return total
}

// materialShift gives the first shift that a track applies to the events.
func (f *file) materialShift(track *mxf.Set, fallback imf.Rate) *big.Rat {
	all := components(track)
	if !slices.ContainsFunc(all, f.plays) {
		return new(big.Rat)
	}
	r := getRate(track, "EditRate")
	if !r.Valid() {
		r = fallback
	}
	origin := f.originShift(track, r)
	elapsed := new(big.Rat) // seconds of the track before the component
	for _, c := range all {
		if f.plays(c) {
			start := getInt(c, "StartPosition")
			shift := new(big.Rat).Sub(elapsed, r.Seconds(start))
			if shift.Sign() != 0 {
				f.report(rule.TrackOffset.At(c.Place(),
					"the Material Package plays time zero of the events %s s from its start (StartPosition %d)",
					shift.FloatString(3), start))
				return shift.Add(shift, origin)
			}
		}
		elapsed.Add(elapsed, r.Seconds(getInt(c, "ComponentLength")))
	}
	return origin
}

// originShift gives how far a track's Origin moves the events.
func (f *file) originShift(track *mxf.Set, r imf.Rate) *big.Rat {
	n := getInt(track, "Origin")
	if n != 0 {
		f.report(rule.TrackOffset.At(track.Place(), "track %d has the Origin %d, not 0", getInt(track, "TrackID"), n))
	}
	t := r.Seconds(n)
	return t.Neg(t)
}
