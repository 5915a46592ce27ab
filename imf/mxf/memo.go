package mxf

import "github.com/imf-tev/imf-tev/internal/rule"

// A memo is what [NewReader] and [Check] have found in a file. They share it if
// the Source has a source.Memo, so that one command parses a file once.
type memo struct {
	layout   *layout
	metadata *metadataCopy // only one, as a file may repeat it in every partition
}

// A metadataCopy is the header metadata of one partition, parsed.
type metadataCopy struct {
	*Metadata
	offset int64 // of the partition
	found  rule.Tally
}

// metadataIn parses the header metadata of a partition, unless the memo has it.
func (r *Reader) metadataIn(p Partition) (*metadataCopy, error) {
	if kept := r.memo.metadata; kept != nil && kept.offset == p.Offset {
		return kept, nil
	}
	m, found, err := readHeaderMetadata(r.src, p)
	if err != nil {
		return nil, err
	}
	return &metadataCopy{Metadata: m, offset: p.Offset, found: found}, nil
}

// layoutOnce walks the file, unless the memo has the result.
func (r *Reader) layoutOnce() *layout {
	if r.memo.layout != nil {
		return r.memo.layout
	}
	l := r.readLayout()
	if l.err == nil || isDamage(l.err) { // a read that failed may work the next time
		r.memo.layout = l
	}
	return l
}
