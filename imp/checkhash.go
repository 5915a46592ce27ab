package imp

import (
	"bytes"
	"cmp"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/imf-tev/imf-tev/imf"
	"github.com/imf-tev/imf-tev/internal/rule"
	"github.com/imf-tev/imf-tev/internal/source"
	"github.com/imf-tev/imf-tev/internal/text"
)

const (
	// maxHashers keeps a machine with many cores from making its disks seek
	// among more files than it gains from.
	maxHashers = 8

	progressInterval = 100 * time.Millisecond
)

// A hashJob is one reading of one file.
type hashJob struct {
	item      *inventoryItem
	algorithm string
	entries   []*packEntry
	sum       []byte
	err       error
}

// checkHashes compares each file with its Packing Lists.
func (k *checker) checkHashes(items []*inventoryItem) error {
	jobs := hashJobs(items)
	if k.opt.NoHashes && len(jobs) > 0 {
		k.report(rule.PackageHashesSkipped, k.p.inv.place("."),
			"hashes were not checked for %s", text.Count(len(jobs), "file"))
	}
	if k.opt.NoHashes || len(jobs) == 0 {
		return nil
	}
	k.runHashJobs(jobs)
	if err := k.ctx.Err(); err != nil {
		return err
	}
	for _, j := range jobs {
		if j.err != nil {
			k.reportUnreadable(j.item, j.err)
			continue
		}
		k.summary.Hashed++
		k.summary.HashedBytes += j.item.fileSize
		for _, e := range j.entries {
			if !bytes.Equal(j.sum, e.hash) {
				k.report(rule.PackageHash, j.item.inv.place(j.item.Path),
					"the file's hash is %s, but %s gives %s", encodeHash(j.sum), e.place(), encodeHash(e.hash))
			}
		}
	}
	return nil
}

// hashJobs returns one job for each file and algorithm, however often the file is listed.
func hashJobs(items []*inventoryItem) []*hashJob {
	var jobs []*hashJob
	type reading struct {
		inv             *inventory
		path, algorithm string
	}
	byFile := map[reading]*hashJob{}
	for _, it := range items {
		for _, e := range it.packed {
			if !it.Present || e.hash == nil {
				continue
			}
			key := reading{it.inv, it.Path, e.algorithm}
			if byFile[key] == nil {
				byFile[key] = &hashJob{item: it, algorithm: e.algorithm}
				jobs = append(jobs, byFile[key])
			}
			byFile[key].entries = append(byFile[key].entries, e)
		}
	}
	return jobs
}

// remoteFiles counts the jobs whose files must be downloaded.
func remoteFiles(jobs []*hashJob) (files int, size int64) {
	for _, j := range jobs {
		if source.IsRemote(j.item.inv.fsys) {
			files++
			size += j.item.fileSize
		}
	}
	return files, size
}

// runHashJobs does the jobs side by side, the largest first so that none is left to run
// alone at the end. Only the calling goroutine uses the Env.
func (k *checker) runHashJobs(jobs []*hashJob) {
	var total int64
	queue := make(chan *hashJob, len(jobs))
	largestFirst := func(a, b *hashJob) int { return cmp.Compare(b.item.fileSize, a.item.fileSize) }
	for _, j := range slices.SortedStableFunc(slices.Values(jobs), largestFirst) {
		queue <- j
		total += j.item.fileSize
	}
	close(queue)

	hashers := min(runtime.GOMAXPROCS(0), maxHashers)
	if files, size := remoteFiles(jobs); files > 0 {
		hashers = maxHashers // they wait for the network, and not for a core
		if k.env.OnDownload != nil {
			k.env.OnDownload(files, size)
		}
	}

	var done atomic.Int64
	var workers sync.WaitGroup
	for range min(hashers, len(jobs)) {
		workers.Go(func() {
			for j := range queue {
				j.sum, j.err = k.hash(j, func(n int64) { done.Add(n) })
			}
		})
	}
	finished := make(chan struct{})
	go func() {
		workers.Wait()
		close(finished)
	}()
	tick := time.NewTicker(progressInterval)
	defer tick.Stop()
	for {
		k.env.Progress("hashing", min(done.Load(), total), total)
		select {
		case <-tick.C:
		case <-finished:
			k.env.Progress("hashing", total, total)
			return
		}
	}
}

func (k *checker) hash(j *hashJob, advance func(int64)) ([]byte, error) {
	f, err := k.open(j.item)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	source.WillReadAll(f)
	h := newHash(j.algorithm)
	err = stream(h, f.Reader(), f.Size, imf.Place{File: f.Name}, advance)
	return h.Sum(nil), err
}
