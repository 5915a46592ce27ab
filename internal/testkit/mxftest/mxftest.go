// Package mxftest builds header metadata and MXF files for tests.
package mxftest

import (
	"fmt"
	"slices"
	"testing"

	"github.com/imf-tev/imf-tev/imf/klv"
	"github.com/imf-tev/imf-tev/imf/mxf"
	"github.com/imf-tev/imf-tev/internal/testkit"
)

// Set builds a set from symbols, each followed by its value: a set, a slice of sets,
// an [mxf.Value], or anything else as it prints.
func Set(class string, properties ...any) *mxf.Set {
	s := mxf.NewSet(class)
	for pair := range slices.Chunk(properties, 2) {
		symbol := pair[0].(string)
		switch v := pair[1].(type) {
		case *mxf.Set:
			s.Put(symbol, mxf.Refs(v))
		case []*mxf.Set:
			s.Put(symbol, mxf.Refs(v...))
		case mxf.Value:
			s.Put(symbol, v)
		default:
			s.Put(symbol, mxf.Text(fmt.Sprint(v)))
		}
	}
	return s
}

// File returns an MXF file that has only a header partition, with these packages.
func File(t testing.TB, packages ...*mxf.Set) []byte {
	t.Helper()
	op1a := klv.MustParseUL("060e2b34.04010101.0d010201.01010100")
	env, _ := testkit.Env("file")
	preface := Set("Preface",
		"FormatVersion", "1.3",
		"OperationalPattern", mxf.Label(op1a),
		"ContentStorageObject", Set("ContentStorage", "Packages", packages))
	metadata, err := mxf.EncodeMetadata([]*mxf.Set{preface}, mxf.EncodeOptions{LongSets: true}, env)
	testkit.NoError(t, err)
	header := mxf.PartitionPack{
		Kind: mxf.HeaderPartition, Closed: true, Complete: true,
		MajorVersion: 1, MinorVersion: 3, KAGSize: 1,
		OperationalPattern: op1a,
		HeaderByteCount:    int64(len(metadata)),
	}
	pack, err := header.AppendBinary(nil)
	testkit.NoError(t, err)
	return append(pack, metadata...)
}
