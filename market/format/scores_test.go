package format_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"example.com/popcheck/market"
	"example.com/popcheck/market/format"
)

const (
	students = "id,lab,ward\n1.0,1,0.5\n2.0,0,1\n3.0,NA,1\n"
	centres  = "id,lab,ward\n1,0,0.25\n2,1,0.5\n3,1,\n"
	scored   = "1: lab > ward\n2: ward\n3:\nlab: 1\nward: 2 > 1\n"
)

func TestScores(t *testing.T) {
	for _, w := range []string{
		centres,
		"ID,Ward,LAB\n3,,1\n1,0.25,0\n2,0.5,1\n",
		"Scores;;\n;lab;ward\n\n1;0;0,25\n2;1;0,5\n3;1;\n",
		",1,2,3\nlab,0,1,1\nward,0.25,0.5,\n",
	} {
		in, err := format.ReadScores(file(students), file(w), format.Options{})
		require.NoError(t, err, w)
		require.Equal(t, scored, in.String(), w)
	}
}

func TestZeroScoresAreReportedAndCanBeChanged(t *testing.T) {
	var warnings []string
	_, err := format.ReadScores(file(students), file(centres), warned(format.Options{}, &warnings))
	require.NoError(t, err)
	require.Len(t, warnings, 2)
	require.Contains(t, warnings[0], "--u-zero-is-edge")
	in, err := format.ReadScores(file(students), file(centres), format.Options{ZeroIsEdgeU: format.Yes, ZeroIsEdgeW: format.No})
	require.NoError(t, err)
	require.Equal(t, "1: ward\n2: ward > lab\n3:\nlab: 2\nward: 2 > 1\n", in.String())
}

func TestAMatrixThatSeemsToLackLabelsIsReported(t *testing.T) {
	var warnings []string
	_, err := format.ReadScores(file("3,2\n1,4\n2,2\n"), file("id,2\n2,1\n1,3\n"), warned(format.Options{}, &warnings))
	require.NoError(t, err)
	require.Equal(t, []string{"f: line 1 starts with a number, but is read as labels, and so is the first column"}, warnings)
}

func TestScoreErrors(t *testing.T) {
	for w, want := range map[string]string{
		"id,lab,ward\n1,0,1\n2,1,1\n":               `no row "3"`,
		centres + "4,1,1\n":                         `the row "4" is not in`,
		"id,lab,desk\n1,0,1\n2,1,1\n3,1,1\n":        `no column "ward"`,
		"id,lab,ward\n1,0,1\n1.0,1,1\n3,1,1\n":      `f:3:1: the label "1" appears twice`,
		"id,lab,ward\n1,0,1\n2,-1,1\n3,1,1\n":       "f:3:2: the score \"-1\" is negative",
		"id,lab,ward\n1,0,1\n2,NaN,1\n3,1,1\n":      "is not a number",
		"id,lab,ward\n1,0,1\n2,1\n3,1,1\n":          "f:3: the row has 2 cells",
		"lab,ward\n1,0,1\n2,1,1\n3,1,1\n":           "one cell fewer",
		"id,lab,ward\n1,0,1\n\"2,1,1\n3,1,1\n4,1,1": "f:3: extraneous or missing",
	} {
		_, err := format.ReadScores(file(students), file(w), format.Options{})
		require.ErrorContains(t, err, want, w)
	}
}

func TestCapacities(t *testing.T) {
	in := &market.Instance{U: []string{"ann"}, W: []string{"1", "ward"}}
	for _, text := range []string{
		"1,3\nward,0\n", "ProjectID,Capacity\nward,0\n1.0,3.0\n", "Seats\nname;lower;CAPACITY\n1;0;3\nward;;0\n", "capacity,name\n3,1\n0,ward\n",
	} {
		got, err := format.ReadCapacities(file(text), in, format.Options{})
		require.NoError(t, err, text)
		require.Equal(t, []int{3, 0}, got.CapW, text)
	}
	require.Nil(t, in.CapW)
	got, err := format.ReadCapacities(file("ann,2\n"), in, format.Options{})
	require.NoError(t, err)
	require.Equal(t, []int{2}, got.CapU)
	for text, want := range map[string]string{
		"desk,2\n": `f:1: a capacity for "desk"`, "ward,2\nward,3\n": "f:2: a second capacity", "ward,2.5\n": "not a whole number",
		"ward,1,2\n": "3 cells", "name,lower,upper\nward,1,2\n": "lower quotas are not supported", "name,capacity\n": "no row",
	} {
		_, err := format.ReadCapacities(file(text), in, format.Options{})
		require.ErrorContains(t, err, want, text)
	}
}
