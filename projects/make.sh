#!/usr/bin/env bash
# Makes the example projects again. Build afterwards, as the binary embeds them.
#   projects/make.sh BINARY HELSINKI.osm.pbf
set -euo pipefail
binary=$(realpath "$1") extract=$(realpath "$2")
cd "$(dirname "$0")"

"$binary" import ../data/poland-160/cities.txt -o poland-160.ron
sed -i 's/^  credits: \[\],/  credits: ["Places: GeoNames, CC BY 4.0"],/' poland-160.ron
"$binary" solve poland-160.ron --budget 500..1500:100 --prove -o poland-160.ron
"$binary" solve poland-160.ron --budget 500..1500:100 --solver iga -o poland-160.ron
# It opens at 900 km, with the default solver chosen.
sed -i -e 's/^    budget: 1500.0,/    budget: 900.0,/' -e '0,/solver: Iga/s//solver: Anneal/' poland-160.ron

"$binary" import "$extract" --profile foot --places sights --depot Ateneum \
  --stop-time 5 --departure 10:00 -o helsinki.ron
"$binary" solve helsinki.ron --budget 1h..4h:30min --prove -o helsinki.ron
sed -i 's/^    budget: 240.0,/    budget: 120.0,/' helsinki.ron

"$binary" import ../data/week/customers.csv --speed 45 --stop-time 25 --departure 8:00 --until 17:00 \
  --break 30@12:00-14:00 --days 5 --date 2027-01-11 --workdays Mo-Fr -o week.ron
sed -i -e 's/^  name: "customers",/  name: "week",/' \
  -e 's/^  credits: \[\],/  credits: ["Invented customers", "Towns: GeoNames, CC BY 4.0"],/' week.ron
"$binary" solve week.ron --effort thorough -o week.ron
sed -i '0,/effort: Thorough/s//effort: Normal/' week.ron
