package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/imf-tev/imf-tev/tests/internal/s3test"
)

const (
	bucketURL        = "s3://" + s3test.Bucket + "/"
	mostOfATrackFile = 512_000
)

// startRow times many starts in one run, since one is over too soon to measure.
func startRow(l *lab) {
	starts := l.scaled(100)
	r := row{work: fmt.Sprintf("`validate` of ten events, started %d times", starts), against: "`-released`"}
	r.ratio = 1.5
	if l.released == "" {
		l.printSkipped(r, "-released is not given")
		return
	}
	released, err := filepath.Abs(l.released)
	l.fail(err)
	l.writeEvents("in.xml", 10)
	loop := fmt.Sprintf(`for i in $(seq %d); do "$0" validate in.xml || exit; done`, starts)
	r.ours, r.yardstick = command{"sh", "-c", loop, l.program}, command{"sh", "-c", loop, released}
	l.measure(r)
}

// An s3Lab has a server on loopback, which is all that its commands can reach.
type s3Lab struct {
	*lab
	server *s3test.Server
}

// s3Rows ends the table of times, and prints one of what the server counted.
func s3Rows(l *lab) {
	s := s3Lab{l, s3test.Start()}
	defer s.server.Close()
	l.env = s.server.Environ()
	defer func() { l.env = nil }()

	quarter := asset{size: int64(l.scaled(250 * mb)), filled: true}
	s.slowRow("one", asset{size: 4 * quarter.size, filled: true})
	s.slowRow("four", quarter, quarter, quarter, quarter)

	_, err := fmt.Fprintln(l.table)
	l.fail(err)
	l.printCells("Work in S3", "Requests", "Bytes read", "Peak RSS", "At most", "Result")
	l.printCells("---", "--:", "--:", "--:", "---", "---")
	s.addRows()
	s.headerRows()
	s.hashRow("one", "one file")
	s.hashRow("four", "four files")
}

func (s s3Lab) putPackage(name string, assets ...asset) {
	s.writePackage(name, assets...)
	if s.err == nil {
		s.server.PutFolder(name, filepath.Join(s.dir, name))
	}
}

func (s s3Lab) slowRow(name string, assets ...asset) {
	s.putPackage(name, assets...)
	download := tool("curl --disable --silent --fail --noproxy *")
	for i := range assets {
		download = append(download, "-o", os.DevNull, s.server.URL+"/"+s3test.Bucket+"/"+name+"/"+essenceName(i))
	}
	s.server.SetHook(s3test.Slow(30*time.Millisecond, 50*mb))
	defer s.server.SetHook(nil)
	work := fmt.Sprintf("`validate` with hashes in a slow S3, %d × %s", len(assets), size(assets[0].size))
	limits := target{ratio: 0.333, rss: 128 * mib}
	s.measure(row{work, s.tev("validate " + bucketURL + name), "`curl`", download, limits})
}

// traffic is what the server counted for a command, or the most for several.
type traffic struct {
	requests      int
	sent          int64
	mostOfOneFile int64
	rss           int64
}

func (s s3Lab) count(commands ...command) (most traffic) {
	for _, c := range commands {
		s.server.TakeRequests()
		most.rss = max(most.rss, s.run(c).rss)
		requests, sent := s.server.TakeRequests()
		most.requests = max(most.requests, len(requests))
		most.sent = max(most.sent, sent)
		most.mostOfOneFile = max(most.mostOfOneFile, s3test.MostOfATrackFile(requests))
	}
	return most
}

func (s s3Lab) printTraffic(work string, t traffic, read, limit string, met bool) {
	verdict := "**missed**"
	switch {
	case s.shrink != 1:
		verdict = "not judged"
	case met:
		verdict = "met"
	}
	if s.err == nil {
		s.printCells(work, thousands(t.requests), read, mebibytes(t.rss), limit, verdict)
	}
}

func (s s3Lab) addRows() {
	s.writeEvents("events/in.xml", 10)
	s.server.PutFolder("events", filepath.Join(s.dir, "events"))
	for _, essence := range []int64{1 * mb, 100_000 * mb} {
		name := fmt.Sprint("ov", essence)
		s.putPackage(name, asset{size: essence})
		t := s.count(s.tev(fmt.Sprintf("add %[1]s%[2]s %[1]sevents/in.xml -o %[1]s%[2]s-vf", bucketURL, name)))
		met := t.requests <= 30 && t.sent <= mb
		s.printTraffic("`add`, "+size(essence)+" of essence", t, thousands(int(t.sent)), "30 requests, 1 MB", met)
	}
}

func (s s3Lab) headerRows() {
	corpus := os.Getenv("IMF_TEV_CORPUS")
	const limit = "512 kB of each track file"
	for _, job := range [][3]string{
		{"validate --no-hashes", "imp/*", "real packages"},
		{"info", "imp/*", "real packages"},
		{"events", "imp/*/*.mxf", "real track files"},
	} {
		if corpus == "" {
			s.printCells("`"+job[0]+"`, "+job[2], "", "", "", limit, "not run: IMF_TEV_CORPUS is not set")
			continue
		}
		s.server.PutFolder("imp", filepath.Join(corpus, "imp"))
		paths, err := filepath.Glob(filepath.Join(corpus, job[1]))
		s.fail(err)
		var commands []command
		for _, path := range paths {
			key := strings.TrimPrefix(path, filepath.Clean(corpus)+"/")
			// Some real files have faults, for which the status is 1.
			tolerant := command{"sh", "-c", `"$@"; [ $? -le 1 ]`, "sh"}
			commands = append(commands, append(append(tolerant, s.tev(job[0])...), bucketURL+key))
		}
		t := s.count(commands...)
		work := fmt.Sprintf("`%s`, the most for any of %d %s", job[0], len(paths), job[2])
		read := thousands(int(t.mostOfOneFile)) + " of one file"
		s.printTraffic(work, t, read, limit, t.mostOfOneFile <= mostOfATrackFile)
	}
}

func (s s3Lab) hashRow(name, pictures string) {
	files, err := os.ReadDir(filepath.Join(s.dir, name))
	s.fail(err)
	var total int64
	for _, f := range files {
		total += s.sizeOf(filepath.Join(name, f.Name()))
	}
	t := s.count(s.tev("validate " + bucketURL + name))
	times := float64(t.sent) / float64(total)
	work := fmt.Sprintf("`validate` with hashes, %s in %s of picture", size(total), pictures)
	s.printTraffic(work, t, fmt.Sprintf("%.5f×", times), "1.03×, 128 MiB", times <= 1.03 && t.rss <= 128*mib)
}
