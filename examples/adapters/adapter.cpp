// An adapter to copy. Replace solve() with your algorithm and keep the rest.
//
//   g++ -O2 -std=c++17 -o adapter adapter.cpp
//   popcheck test --task stable --rule weak -- ./adapter
#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <map>
#include <numeric>
#include <string>
#include <vector>

struct Edge {
  int u, w;             // agents, numbered from 0 on each side
  long pu, pw, gu, gw;  // thresholds are 0 unless the rule is gamma
};

// Gale-Shapley, with ties broken by the order of the edges. Returns indices into edges.
std::vector<int> solve(int nu, int nw, const std::vector<Edge>& edges) {
  std::vector<std::vector<int>> lists(nu);
  for (int i = 0; i < int(edges.size()); i++) lists[edges[i].u].push_back(i);
  for (auto& list : lists)  // the best comes last, to be popped
    std::stable_sort(list.begin(), list.end(), [&](int a, int b) { return edges[a].pu < edges[b].pu; });
  std::vector<int> held(nw, -1), free(nu);
  std::iota(free.begin(), free.end(), 0);
  while (!free.empty()) {
    auto& list = lists[free.back()];
    if (list.empty()) {
      free.pop_back();
      continue;
    }
    int offer = list.back(), &old = held[edges[offer].w];
    list.pop_back();
    if (old < 0 || edges[offer].pw > edges[old].pw) {
      free.pop_back();
      if (old >= 0) free.push_back(edges[old].u);
      old = offer;
    }
  }
  held.erase(std::remove(held.begin(), held.end(), -1), held.end());
  return held;
}

// The value of a key in a flat JSON object, or "". That is all the JSON that is
// needed, since names in requests are letters and digits.
std::string field(const std::string& object, const std::string& key) {
  size_t at = object.find('"' + key + "\":");
  if (at == std::string::npos) return "";
  at = object.find_first_not_of(" \"", at + key.size() + 3);
  return object.substr(at, object.find_first_of("\",}", at) - at);
}

int main() {
  for (std::string line; std::getline(std::cin, line);) {
    std::map<std::string, int> us, ws;
    std::vector<Edge> edges;
    for (size_t at = line.find("\"edges\""); (at = line.find('{', at)) != std::string::npos; at++) {
      std::string e = line.substr(at, line.find('}', at) - at + 1);
      auto agent = [&](auto& names, const char* key) { return names.emplace(field(e, key), names.size()).first->second; };
      auto number = [&](const char* key) { return std::atol(field(e, key).c_str()); };
      edges.push_back({agent(us, "u"), agent(ws, "w"), number("pu"), number("pw"), number("gu"), number("gw")});
    }
    std::cout << "{\"id\": " << field(line, "id") << ", \"matching\": [";
    const char* comma = "";
    for (int i : solve(us.size(), ws.size(), edges)) std::cout << comma << i, comma = ", ";
    std::cout << "]}" << std::endl;  // endl flushes; anything else goes to std::cerr
  }
}
