package trackfile

import (
	"math/big"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/mxftrack"
	"github.com/imf-tev/imf-tev/internal/rule"
)

// offset returns the seconds from the start of the file to time zero of the events,
// or nil for none. It reports each shift, even if the shifts cancel out.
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

// materialShift returns the seconds by which a track of a Material Package moves the
// events: by its Origin, and by the first of its clips that is out of place.
func (f *file) materialShift(track *mxf.Set, fileRate imf.Rate) *big.Rat {
	components := mxftrack.Components(track)
	if !slices.ContainsFunc(components, f.plays) {
		return new(big.Rat)
	}
	rate := getRate(track, "EditRate")
	if !rate.Valid() {
		rate = fileRate
	}
	origin := f.originShift(track, rate)
	elapsed := new(big.Rat) // seconds of the track before the component
	for _, c := range components {
		if f.plays(c) {
			start := getInt(c, "StartPosition")
			shift := new(big.Rat).Sub(elapsed, rate.Seconds(start))
			if shift.Sign() != 0 {
				f.report(rule.TrackOffset.At(c.Place(),
					"the Material Package plays time zero of the events %s s from its start (StartPosition %d)",
					shift.FloatString(3), start))
				return shift.Add(shift, origin)
			}
		}
		elapsed.Add(elapsed, rate.Seconds(getInt(c, "ComponentLength")))
	}
	return origin
}

// originShift gives how far a track's Origin moves the events.
func (f *file) originShift(track *mxf.Set, rate imf.Rate) *big.Rat {
	n := getInt(track, "Origin")
	if n != 0 {
		f.report(rule.TrackOffset.At(track.Place(), "track %d has the Origin %d, not 0", getInt(track, "TrackID"), n))
	}
	t := rate.Seconds(n)
	return t.Neg(t)
}
