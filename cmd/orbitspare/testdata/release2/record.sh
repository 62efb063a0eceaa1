#!/bin/sh
# How runs.zip was made: sh record.sh PATH-OF-THE-SECOND-RELEASE'S-PROGRAM.
# It stands for the scripts and folders that users have, so never make it with a later program.
# Its layout is that of ../release1/runs.zip.
set -eu
program=$1 here=$(cd "$(dirname "$0")" && pwd)
cd "$(mktemp -d)"
cp "$here/../release1/small.toml" "$here/../release1/policies.csv" "$here/mission.toml" .
sed -e 's/discount = 0.45/discount = 0.7/' -e 's/"small"/"dearer"/' small.toml >dearer.toml
printf 'base = "mission.toml"\nname = "sturdier"\n[satellite]\nweibull_scale_years = 12\n' >sturdier.toml
printf 'r_d,q_d,s_0\n6,2,1\n,,3\n' >mission-policies.csv
mkdir printed finished stopped

prints() {
	name=$1 && shift
	echo "$*" >"printed/$name.args"
	for format in json csv; do
		"$program" "$@" --quiet --format $format >"printed/$name.$format"
		rm -rf runs scratch
	done
}

finishes() {
	name=$1 && shift
	"$program" "$@" --quiet --out "finished/$name" --format json >/dev/null
	[ "$1" = evaluate ] || prints "$name" resume "finished/$name"
}

# stops waits ever longer before Ctrl-C, until the run leaves a file that matches the pattern.
stops() {
	name=$1 pattern=$2 && shift 2
	finishes "$name" "$@"
	for wait in 0.03 0.05 0.08 0.12 0.2 0.3 0.5 0.8 1.2 2 3 5 8 12; do
		rm -rf "stopped/$name"
		timeout --preserve-status -s INT "$wait" "$program" "$@" --quiet --workers 1 --out "stopped/$name" >/dev/null 2>&1 && continue
		ls "stopped/$name"/$pattern >/dev/null 2>&1 && return
	done
	exit 1
}

hybrid=r_d=8,q_d=2,r_i=10,q_i=3,r_p=2,q_p=8,n_p=1,h_p_km=500
sweep="sweep small.toml --vary direct.discount=0.3,0.5,0.7 --set limits.shortage=0.06"
missions="sweep mission.toml --vary satellite.build_cost_musd=0.5,0.6"

finishes evaluate evaluate mission.toml --policies mission-policies.csv
stops optimize 'work/journals/*' optimize small.toml --verified --certify
finishes compare compare small.toml
finishes sweep $sweep
stops ranking 'work/searches/*.json' compare small.toml dearer.toml
finishes simulate simulate small.toml --policy $hybrid --years 2000
finishes validate validate small.toml --cases 3 --years 200
stops mission-optimize 'work/journals/*' optimize mission.toml
stops mission-compare 'work/journals/*' compare mission.toml
finishes mission-ranking compare mission.toml sturdier.toml
finishes mission-simulate simulate mission.toml --policy r_d=6,q_d=2,s_0=1 --runs 200
finishes mission-sweep $missions
"$program" $missions --quiet --shard 1/2 --out stopped/mission-sweep >/dev/null

prints evaluate-one evaluate small.toml --policy $hybrid
prints evaluate-many evaluate small.toml --policies policies.csv
prints mission-evaluate-one evaluate mission.toml --policy r_d=6,q_d=2,s_0=1
prints mission-evaluate-many evaluate mission.toml --policies mission-policies.csv
prints status-finished status finished/ranking
prints status-stopped status stopped/mission-sweep

rm -rf ./*/*/figures ./*/*/report.html "$here/runs.zip"
python3 -m zipfile -c "$here/runs.zip" ./*.toml ./*.csv printed finished stopped
