package tlc

// A run is a list of consecutive segments of a TLCSequence, held by one Property. A
// long track then needs no Property for each segment, and the run becomes its
// Segments without a copy.

// joinRun takes the components of a sequence that have been read so far. If the
// last is a segment, it joins the run before it or begins one. expected estimates
// how many components there will be.
func joinRun(components []Property, expected int) []Property {
	last := len(components) - 1
	p := &components[last]
	if p.segment == nil {
		return components
	}
	if last == 0 || components[last-1].run == nil {
		p.run = &[]Segment{*p.segment}
		p.segment = nil
		return components
	}
	run := components[last-1].run
	if len(*run) == cap(*run) {
		*run = grown(*run, expected)
	}
	*run = append(*run, *p.segment)
	return components[:last]
}

// grown returns a copy of a full run with room for the expected number of segments,
// within bounds. Growing by append would copy a long run many times, and leave much
// of the last copy unused.
func grown(run []Segment, expected int) []Segment {
	n := len(run)
	least, most := n+n/4+1, 4*n
	room := max(least, min(expected, most))
	return append(make([]Segment, 0, room), run...)
}
