package imp

import (
	"math/big"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

// enteredAt returns env with readings that say where markers land when the
// timeline starts so many seconds into the list.
func enteredAt(seconds *big.Rat, tl timecode.Timeline, env imf.Env) imf.Env {
	report := env.OnReading
	frames, _, err := tl.Rate.Count(seconds)
	if report == nil || err != nil || frames == 0 {
		return env
	}
	env.OnReading = func(r imf.Reading) {
		for _, landing := range [...]*imf.Landing{&r.First, &r.Last} {
			label, _, err := tl.Label(landing.Count-frames, tl.Rate)
			if err == nil && landing.Rate.Valid() {
				landing.Count -= frames
				landing.Label = label.String()
			}
		}
		report(r)
	}
	return env
}

// landingOn returns env with each reading said to count in a timeline of that name.
func landingOn(name string, env imf.Env) imf.Env {
	report := env.OnReading
	if report == nil {
		return env
	}
	env.OnReading = func(r imf.Reading) {
		r.On = name
		report(r)
	}
	return env
}
