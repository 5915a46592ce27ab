package recut

// Between returns the old frames that lie between the neighbours of piece i, or
// between its neighbour and an end of the cut. The piece is new, so its neighbours
// are not. If they are out of order, to is less than from.
func (r Result) Between(i int) (from, to int64) {
	to = r.OldLength
	if i > 0 {
		from = r.Pieces[i-1].Old + r.Pieces[i-1].Length
	}
	if i+1 < len(r.Pieces) {
		to = r.Pieces[i+1].Old
	}
	return from, to
}

// placed returns piece i, which is on the frames that it replaces if it is an insert.
func (r Result) placed(i int) Piece {
	p := r.Pieces[i]
	if p.Old != New {
		return p
	}
	from, to := r.Between(i)
	if to-from == p.Length {
		p.Old = from
	}
	return p
}

// Inserts returns the new pieces that take the place of as many old frames, with
// Old set to the first of those.
func (r Result) Inserts() []Piece {
	var inserts []Piece
	for i, p := range r.Pieces {
		if placed := r.placed(i); placed != p {
			inserts = append(inserts, placed)
		}
	}
	return inserts
}

// KeepInserts returns the pieces as if each insert were the frames that it replaces.
func (r Result) KeepInserts() []Piece {
	var pieces []Piece
	for i := range r.Pieces {
		pieces = join(pieces, r.placed(i))
	}
	return pieces
}
