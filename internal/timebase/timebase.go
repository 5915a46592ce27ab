// Package timebase finds a rate at which times from several sources are all
// whole counts, and tells frame rates from the rates of clocks.
package timebase

import (
	"math/big"

	"github.com/imf-tev/imf-tev/imf"
)

// fastestFrames is the highest rate whose edit units are shown as frames.
var fastestFrames = imf.Rate{Num: 300, Den: 1}

// CountsTicks reports whether the edit units of a rate are ticks of a clock, such as
// milliseconds or samples. People are shown those as clock times and not as timecodes.
func CountsTicks(r imf.Rate) bool { return r.Valid() && r.Compare(fastestFrames) > 0 }

// Refine returns the lowest multiple of r at which a time is a whole count: r in
// its own terms if that will do. Given one unit of another rate, it returns the
// common rate of the two. It reports false if 64 bits cannot hold the terms.
func Refine(r imf.Rate, seconds *big.Rat) (imf.Rate, bool) {
	if !r.Valid() {
		return r, false
	}
	rate := big.NewRat(r.Num, r.Den)
	count := new(big.Rat).Mul(seconds, rate)
	if count.IsInt() {
		return r, true
	}
	rate.Mul(rate, new(big.Rat).SetInt(count.Denom()))
	if !rate.Num().IsInt64() {
		return r, false
	}
	return imf.Rate{Num: rate.Num().Int64(), Den: rate.Denom().Int64()}, true
}

// Reduce returns a valid rate in its lowest terms.
func Reduce(r imf.Rate) imf.Rate {
	g := GCD(r.Num, r.Den)
	return imf.Rate{Num: r.Num / g, Den: r.Den / g}
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
