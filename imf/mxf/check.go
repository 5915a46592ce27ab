package mxf

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
)

// Check reports the faults of a file's structure to env: its packets, the chain
// of partitions, the RIP, index segments and every copy of the header metadata.
// It also takes what [ReadMetadata] reads. It reads every key but no essence.
// Each rule is reported once, with a count. It returns an error only if it could
// not read the file or met a limit.
func Check(ctx context.Context, src imf.Source, env imf.Env) error {
	var c checker
	err := c.check(source.Watch(ctx, src, "checking", env))
	c.found.Report(env)
	return err
}

type checker struct {
	*Reader
	found rule.Tally
}

func (c *checker) check(src imf.Source) error {
	reader, err := open(src)
	if errors.Is(err, ErrNotMXF) && DetectMetadata(src) {
		return tallyDamage(&c.found, c.checkBareMetadata(src))
	}
	if err != nil {
		return tallyDamage(&c.found, err)
	}
	c.Reader = reader
	c.found = c.runInFindings()
	l := c.layout()
	if err := tallyDamage(&c.found, l.err); err != nil {
		return err
	}
	c.found.Merge(l.oddKeys)
	c.checkPartitionChain(l)
	for i, p := range l.partitions {
		whole := l.err == nil || i < len(l.partitions)-1 // damage cuts the last one short
		if err := tallyDamage(&c.found, c.checkPartition(p, whole)); err != nil {
			return err
		}
	}
	if l.err == nil {
		c.checkAfterFooter(l)
	}
	return nil
}

// checkBareMetadata checks a stream of sets that has no file around it.
func (c *checker) checkBareMetadata(src imf.Source) error {
	m, found, err := readBareMetadata(src)
	if err != nil {
		return err
	}
	c.found = found
	c.checkRequiredProperties(m)
	return nil
}

// checkPartitionChain checks the order of the partitions, and compares the
// offsets in their packs with where they really are.
func (c *checker) checkPartitionChain(l *layout) {
	footer := slices.IndexFunc(l.partitions, isFooter)
	previous := int64(0)
	for i, p := range l.partitions {
		place := c.at(p.Offset)
		secondHeader := i > 0 && p.Kind == HeaderPartition
		afterFooter := footer >= 0 && i > footer
		if secondHeader || afterFooter {
			c.found.Add(rule.MXFPartitionOrder, place, "a %s partition follows a %s partition",
				p.Kind, l.partitions[i-1].Kind)
			return
		}
		compare := func(field string, got, want int64) {
			if got != want {
				c.found.Add(rule.MXFPartitionOffset, place, "%s of the %s partition is %d and should be %d",
					field, p.Kind, got, want)
			}
		}
		compare("ThisPartition", p.ThisPartition, p.Offset-c.RunIn)
		compare("PreviousPartition", p.PreviousPartition, previous)
		if footer >= 0 && p.FooterPartition != 0 {
			compare("FooterPartition", p.FooterPartition, l.partitions[footer].Offset-c.RunIn)
		}
		previous = p.Offset - c.RunIn
	}
}

// checkPartition checks what a partition holds, and its sizes if it is whole.
func (c *checker) checkPartition(p Partition, whole bool) error {
	got, err := c.measure(p)
	if err != nil {
		return err
	}
	if whole && !got.metadata.allows(p.HeaderByteCount) {
		c.found.Add(rule.MXFByteCount, c.at(p.Offset), "HeaderByteCount is %d, and the header metadata has %d bytes",
			p.HeaderByteCount, got.metadata.sizeWithFill())
	}
	if whole && !got.index.allows(p.IndexByteCount) {
		c.found.Add(rule.MXFByteCount, c.at(p.Offset), "IndexByteCount is %d, and the index has %d bytes",
			p.IndexByteCount, got.index.sizeWithFill())
	}
	if got.index.start > 0 {
		for _, err := range c.IndexSegments(p) {
			if err := tallyDamage(&c.found, err); err != nil {
				return err
			}
		}
	}
	if got.metadata.start == 0 && p.Kind != HeaderPartition {
		return nil
	}
	parsed, err := c.metadataIn(p)
	if err != nil {
		return err
	}
	c.found.Merge(parsed.found)
	if finality(p.PartitionPack) == closedAndComplete {
		c.checkRequiredProperties(parsed.Metadata)
		c.memo.metadata = cmp.Or(c.memo.metadata, parsed) // the copy that NewReader is likely to want
	}
	return nil
}

// A span is a run of packets, and the fill that follows it.
type span struct{ start, end, fillEnd int64 }

func (s span) sizeWithFill() int64 { return s.fillEnd - s.start }

// allows reports whether a byte count fits s. It may leave out the last fill.
func (s span) allows(count int64) bool { return count >= s.end-s.start && count <= s.sizeWithFill() }

type spans struct{ metadata, index span }

// measure finds the header metadata and the index at the start of a partition.
func (c *checker) measure(part Partition) (got spans, err error) {
	header := headerExtent{count: part.HeaderByteCount}
	current := new(span)
	for p, err := range c.Packets(part) {
		counted := header.covers(p)
		switch {
		case err != nil:
			return got, err
		case p.Key.IsFill():
			current.fillEnd = p.End()
			continue
		case isIndex(p.Key):
			current = &got.index
		case isEssence(p.Key), got.index.start > 0, !counted && !isMetadata(p.Key):
			return got, nil // the packet is past both
		default:
			current = &got.metadata
		}
		if current.start == 0 {
			current.start = p.Offset
		}
		current.end = p.End()
		current.fillEnd = p.End()
	}
	return got, nil
}

func (c *checker) checkRequiredProperties(m *Metadata) {
	for _, s := range m.Sets {
		for class := s.Class; class != nil; class = class.Parent {
			if class.Extension {
				continue
			}
			for _, p := range class.Properties {
				if p.required && !s.Get(p.Symbol).Exists() {
					c.found.Add(rule.MXFPropertyMissing, s.Place(), "%s has no %s", s.Class, p)
				}
			}
		}
	}
}

// partitionAfter returns the offset of the next partition pack, or none.
func (c *checker) partitionAfter(offset int64) int64 {
	for p, err := range packets(c.src, offset, c.src.Size) {
		if err == nil && isPartition(p.Key) {
			return p.Offset
		}
	}
	return none
}

// checkAfterFooter checks what follows the footer: a RIP, or nothing.
func (c *checker) checkAfterFooter(l *layout) {
	if l.tail == c.src.Size {
		return
	}
	rip, start := c.findRIP()
	place := c.at(l.tail)
	stray := c.partitionAfter(l.tail)
	switch {
	case stray != none:
		c.found.Add(rule.MXFPartitionOrder, c.at(stray), "a partition follows the random index pack")
	case start != l.tail:
		c.found.Add(rule.MXFRIP, place, "the %d bytes after the footer are not a well-formed random index pack",
			c.src.Size-l.tail)
	case len(rip) != len(l.partitions):
		c.found.Add(rule.MXFRIP, place, "the random index pack lists %d partitions, and the file has %d",
			len(rip), len(l.partitions))
	default:
		for i, p := range l.partitions {
			want := RIPEntry{BodySID: p.BodySID, Offset: p.Offset - c.RunIn}
			if rip[i] != want {
				c.found.Add(rule.MXFRIP, place,
					"the random index pack has BodySID %d at %d for the partition with BodySID %d at %d",
					rip[i].BodySID, rip[i].Offset, want.BodySID, want.Offset)
			}
		}
	}
}
