package main

import (
	"crypto/sha1"
	"encoding/base64"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/testkit/cpltest"
)

const framesPerSecond = 25

func composition(segments ...[]cpltest.Resource) string {
	return cpltest.Composition(imf.Rate{Num: framesPerSecond, Den: 1}, cpltest.Picture(segments...))
}

// writeCut writes a CPL that plays the shots of one picture file in an order of
// its own. Versions after the first lack a frame of every tenth shot.
func (l *lab) writeCut(name string, c cut, version int) {
	segments := make([][]cpltest.Resource, (c.shots+c.shotsPerSegment-1)/c.shotsPerSegment)
	order := rand.New(rand.NewPCG(uint64(version), 0)).Perm(c.shots)
	for i, shot := range order {
		r := cpltest.Resource{File: "picture", In: int64(shot * c.shotLength), Length: int64(c.shotLength)}
		if version > 0 && shot%10 == 0 {
			r.Length--
		}
		segment := i / c.shotsPerSegment
		segments[segment] = append(segments[segment], r)
	}
	l.create(name, func(w io.Writer) { io.WriteString(w, composition(segments...)) })
}

// An asset stands in for a picture file.
type asset struct {
	size   int64
	filled bool // with noise; otherwise it is sparse, and its hash is not true
}

func essenceName(i int) string { return fmt.Sprint("picture", i, ".mxf") }

const (
	issued = "<IssueDate>2026-01-02T03:04:05Z</IssueDate><Issuer>bench</Issuer>"

	packingList = `<PackingList xmlns="http://www.smpte-ra.org/schemas/2067-2/2016/PKL"><Id>%s</Id>` +
		issued + "<Creator>bench</Creator><AssetList>%s</AssetList></PackingList>"
	packedAsset = "<Asset><Id>%s</Id><Hash>%s</Hash><Size>%d</Size><Type>%s</Type>" +
		`<HashAlgorithm Algorithm="http://www.w3.org/2000/09/xmldsig#sha1"/></Asset>`
	assetMap = `<AssetMap xmlns="http://www.smpte-ra.org/schemas/429-9/2007/AM"><Id>%s</Id>` +
		"<Creator>bench</Creator><VolumeCount>1</VolumeCount>" + issued + "<AssetList>%s</AssetList></AssetMap>"
	mappedAsset = "<Asset><Id>%s</Id><PackingList>%t</PackingList>" +
		"<ChunkList><Chunk><Path>%s</Path></Chunk></ChunkList></Asset>"
)

// writePackage writes a package whose CPL plays ten seconds of each asset.
func (l *lab) writePackage(dir string, assets ...asset) {
	var packed, mapped strings.Builder
	list := func(id imf.ID, name, mimeType string, size int64, content io.Reader) {
		hash := sha1.New()
		l.create(filepath.Join(dir, name), func(w io.Writer) { io.Copy(io.MultiWriter(w, hash), content) })
		l.keepError(os.Truncate(filepath.Join(l.dir, dir, name), size))
		fmt.Fprintf(&packed, packedAsset, id, base64.StdEncoding.EncodeToString(hash.Sum(nil)), size, mimeType)
		fmt.Fprintf(&mapped, mappedAsset, id, false, name)
	}
	var shots []cpltest.Resource
	for i, a := range assets {
		name := essenceName(i)
		content := &io.LimitedReader{R: noise()}
		if a.filled {
			content.N = a.size
		}
		list(cpltest.ID(name), name, "application/mxf", a.size, content)
		shots = append(shots, cpltest.Shots(name, 0, 250)...)
	}
	cpl := composition(shots)
	list(cpltest.ID(find(`<Id>(.*?)</Id>`, cpl)), "CPL.xml", "text/xml", int64(len(cpl)), strings.NewReader(cpl))

	pkl := cpltest.ID("PKL")
	fmt.Fprintf(&mapped, mappedAsset, pkl, true, "PKL.xml")
	l.create(filepath.Join(dir, "PKL.xml"), func(w io.Writer) { fmt.Fprintf(w, packingList, pkl, &packed) })
	l.create(filepath.Join(dir, "ASSETMAP.xml"), func(w io.Writer) {
		fmt.Fprintf(w, assetMap, cpltest.ID("ASSETMAP"), &mapped)
	})
}
