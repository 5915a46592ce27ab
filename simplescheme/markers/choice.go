package markers

import (
	"fmt"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/imf/timecode"
)

// A choice is a change of the options that settles one part of a reading.
type choice struct {
	opt     Options
	advice  string // the option and its value
	meaning string
	remark  string // ends the advice of a warning
}

func (r *reading) withTimes(times Times, meaning string) choice {
	c := choice{opt: r.opt, advice: fmt.Sprintf("%s %s", imf.OptionTimes, times), meaning: meaning}
	c.opt.Times = times
	return c
}

func (r *reading) withRate(rate imf.Rate) choice {
	name := rateName(rate)
	c := choice{opt: r.opt, advice: fmt.Sprintf("%s %s", imf.OptionRate, name), meaning: "counted at " + name}
	c.opt.Rate = rate
	return c
}

func (r *reading) withCounting(drop bool, meaning string) choice {
	c := choice{opt: r.opt, advice: imf.OptionNonDropFrame.String(), meaning: meaning}
	if drop {
		c.advice = imf.OptionDropFrame.String()
	}
	c.opt.Counting = countingOf(drop)
	return c
}

func (r *reading) withStart(start timecode.Timecode) choice {
	c := choice{opt: r.opt, advice: startOption(start), meaning: "counted from " + start.String()}
	c.opt.Start = start.String()
	return c
}

func (r *reading) withEnds(ends Ends, meaning string) choice {
	c := choice{opt: r.opt, advice: fmt.Sprintf("%s %s", imf.OptionEnds, ends), meaning: meaning}
	c.opt.Ends = ends
	return c
}

func (r *reading) withLengths(column *timeColumn, unit, meaning string) choice {
	spec := fmt.Sprintf("%d:%s", column.number, unit)
	c := choice{opt: r.opt, advice: fmt.Sprintf("%s %s", imf.OptionDurationColumn, spec), meaning: meaning}
	c.opt.Columns.Duration = spec
	return c
}

// offer words the choices under which the list can be read, for a refusal.
func (r *reading) offer(choices ...choice) string {
	var offers []string
	for _, c := range choices {
		if _, err := r.list.settle(c.opt); err == nil {
			offers = append(offers, "give "+c.advice+" "+c.meaning)
		}
	}
	return strings.Join(offers, ", or ")
}
