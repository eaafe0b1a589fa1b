// info    = cyclemean_mex('solve' | 'negative_cycle', graph, options)
// verdict = cyclemean_mex('verify', graph, options, info)
//           cyclemean_mex('write_mps', graph, options, file)
//
// The private gateway of cyclemean.m and its siblings; read_arguments.m makes the two structs. It only checks
// and converts, with the documented MEX API. It is C++ so that an interrupt, which is an exception, frees all.
#include <algorithm>
#include <cctype>
#include <cmath>
#include <cstdio>
#include <cstring>

#include <mex.h>

#include "cyclemean.hpp"

namespace {

const std::vector<std::string> statuses = {"ok", "no_cycle", "unbounded", "stopped"};
const std::vector<std::string> problems = {"optimum", "negative_cycle"};
const double seconds_between_reports = 0.05;

void require(bool holds, const std::string &subject) {
    if (!holds) throw cyclemean::error(CYCLEMEAN_ERROR_ARGUMENT, subject + " is missing, or of the wrong type or size");
}

mxArray *field(const mxArray *record, const char *name) {
    require(mxIsStruct(record) && mxGetNumberOfElements(record) == 1, name);
    return mxGetField(record, 0, name);
}

template <class T> cyclemean::view<T> array(const mxArray *record, const char *name, mxClassID type) {
    const mxArray *values = field(record, name);
    require(values && mxGetClassID(values) == type && !mxIsComplex(values) && !mxIsSparse(values), name);
    return {static_cast<const T *>(mxGetData(values)), static_cast<size_t>(mxGetNumberOfElements(values))};
}

template <class T = double> T scalar(const mxArray *record, const char *name, mxClassID type = mxDOUBLE_CLASS) {
    auto values = array<T>(record, name, type);
    require(values.size() == 1, name);
    return values[0];
}

std::string text(const mxArray *value, const char *name) {
    require(value && mxIsChar(value), name);
    std::unique_ptr<char, void (*)(void *)> characters(mxArrayToString(value), mxFree);
    require(characters != nullptr, name);
    return characters.get();
}

void set(mxArray *record, const char *name, mxArray *value) {
    mxSetFieldByNumber(record, 0, mxAddField(record, name), value);
}

void set(mxArray *record, const char *name, double value) {
    set(record, name, mxCreateDoubleScalar(value));
}

mxArray *new_record() {
    return mxCreateStructMatrix(1, 1, 0, nullptr);
}

// Rewrites each C subscript, such as costs[0], as costs(1). In a proof, `shift` also renumbers "edge 0".
std::string from_one(std::string message, std::int64_t shift = 0) {
    for (size_t at = 1; at < message.size(); at++) {
        bool is_subscript = message[at - 1] == '[', is_edge = at >= 5 && message.compare(at - 5, 5, "edge ") == 0;
        size_t length = std::strspn(&message[at], "0123456789");
        if (length == 0 || length > 18 || !(is_subscript || is_edge)) continue;
        if (is_subscript) message[at - 1] = '(', message.replace(at + length, 1, ")");
        message.replace(at, length,
                        std::to_string(std::stoll(message.substr(at, length)) + (is_subscript ? 1 : shift)));
    }
    return message;
}

bool report(mxArray *callback, const cyclemean::progress &now) {
    mxArray *arguments[] = {callback, new_record()}, *stop = nullptr;
    set(arguments[1], "best_value", now.best_value);
    set(arguments[1], "lower_bound", now.lower_bound);
    set(arguments[1], "upper_bound", now.upper_bound);
    set(arguments[1], "elapsed", now.elapsed);
    set(arguments[1], "work", double(now.work));
    mexCallMATLAB(1, &stop, 2, arguments, "feval");
    require(stop && (mxIsLogical(stop) || mxIsNumeric(stop)) && mxGetNumberOfElements(stop) == 1, "Progress's result");
    bool stops = mxGetScalar(stop) != 0;
    mxDestroyArray(stop);
    mxDestroyArray(arguments[1]);
    return stops;
}

cyclemean::options read_options(const mxArray *given) {
    cyclemean::options options;
    options.objective = cyclemean::objective(int(scalar(given, "objective")));
    options.algorithm = cyclemean::algorithm(int(scalar(given, "algorithm")));
    options.potentials = scalar(given, "potentials") != 0;
    options.policy = scalar(given, "policy") != 0;
    options.critical_edges = scalar(given, "criticaledges") != 0;
    options.certificate = scalar(given, "certificate") != 0;
    options.threads = int(scalar(given, "threads"));
    options.time_limit = scalar(given, "timelimit");
    mxArray *callback = field(given, "progress");
    require(callback != nullptr, "progress");
    options.progress = [callback, due = 0.0](const cyclemean::progress &now) mutable {
        if (now.elapsed < due) return false;
        due = now.elapsed + seconds_between_reports;
        return report(callback, now);
    };
    return options;
}

// A sparse matrix is passed where it lies, as 0-based CSC. Edge lists count from 1.
template <class W> cyclemean::graph<W> read_graph(const mxArray *given, mxClassID type) {
    const mxArray *costs = field(given, "costs");
    auto untimed = [&] {
        if (!mxIsSparse(costs)) {
            auto ends = [&](const char *name) { return array<std::int32_t>(given, name, mxINT32_CLASS); };
            auto count = std::int64_t(scalar(given, "num_vertices"));
            return cyclemean::edge_list(count, ends("sources"), ends("targets"), array<W>(given, "costs", type))
                .with_base(1);
        }
        require(mxIsDouble(costs) && !mxIsComplex(costs) && mxGetM(costs) == mxGetN(costs), "costs");
        cyclemean::view<mwIndex> offsets(mxGetJc(costs), size_t(mxGetN(costs)) + 1);
        size_t count = size_t(offsets[offsets.size() - 1]);
        return cyclemean::csc(offsets, cyclemean::view<mwIndex>(mxGetIr(costs), count),
                              cyclemean::view<W>(static_cast<const W *>(mxGetData(costs)), count));
    }();
    return field(given, "times") ? untimed.with_times(array<W>(given, "times", type)) : untimed;
}

mxArray *write_result(const cyclemean::result &result, std::int64_t shift) {
    mxArray *info = new_record();
    auto set_exact = [&](const char *name, std::int64_t value) {
        mxArray *exact = mxCreateNumericMatrix(1, 1, mxINT64_CLASS, mxREAL);
        *static_cast<std::int64_t *>(mxGetData(exact)) = value;
        set(info, name, exact);
    };
    auto set_array = [&](const char *name, auto values, bool is_row = false) {
        if (!values.data()) return;
        mxArray *copy = mxCreateDoubleMatrix(is_row ? 1 : values.size(), is_row ? values.size() : 1, mxREAL);
        double offset = std::is_integral_v<std::decay_t<decltype(values[0])>> ? double(shift) : 0;
        std::transform(values.begin(), values.end(), mxGetPr(copy), [&](auto value) { return double(value) + offset; });
        set(info, name, copy);
    };
    set(info, "status", mxCreateString(statuses.at(size_t(result.status())).c_str()));
    set(info, "problem", mxCreateString(problems.at(size_t(result.get()->problem)).c_str()));
    set(info, "value", result.value());
    set_exact("numerator", result.numerator());
    set_exact("denominator", result.denominator());
    set_array("vertices", result.cycle_vertices(), true);
    set_array("edges", result.cycle_edges(), true);
    set_array("potentials", result.potentials());
    set_array("vertex_values", result.vertex_values());
    set_array("policy", result.policy());
    set_array("bias", result.bias());
    set_array("critical_edges", result.critical_edges(), true);
    set_array("certificate", result.certificate());
    set(info, "lower_bound", result.lower_bound());
    set(info, "upper_bound", result.upper_bound());
    set(info, "iterations", double(result.iterations()));
    set(info, "repairs", double(result.repairs()));
    set(info, "work", double(result.work()));
    return info;
}

template <class W>
mxArray *verify(const cyclemean::graph<W> &graph, const cyclemean::options &options, const mxArray *info) {
    std::int64_t shift = 1 - graph.get()->index_base;
    auto indices = [&](const char *name) {
        std::vector<std::int64_t> values;
        values.reserve(1); // An empty certificate still needs an address.
        for (double value : array<double>(info, name, mxDOUBLE_CLASS)) {
            require(value == std::floor(value) && std::abs(value) < 1e15, name);
            values.push_back(std::int64_t(value) - shift);
        }
        return values;
    };
    auto code = [&](const char *name, const std::vector<std::string> &names) {
        auto found = std::find(names.begin(), names.end(), text(field(info, name), name));
        require(found != names.end(), name);
        return std::int32_t(found - names.begin());
    };
    auto edges = indices("edges"), vertices = indices("vertices"), certificate = indices("certificate");
    require(edges.size() == vertices.size(), "vertices");
    cyclemean_result claim{};
    claim.status = code("status", statuses), claim.problem = code("problem", problems);
    claim.value = scalar(info, "value");
    claim.numerator = scalar<std::int64_t>(info, "numerator", mxINT64_CLASS);
    claim.denominator = scalar<std::int64_t>(info, "denominator", mxINT64_CLASS);
    claim.cycle_length = std::int64_t(edges.size()), claim.cycle_edges = edges.data(),
    claim.cycle_vertices = vertices.data();
    claim.certificate_length = std::int64_t(certificate.size()), claim.certificate = certificate.data();

    std::string message;
    std::int64_t edge = -1;
    try {
        cyclemean::verify(graph, claim, options);
    } catch (const cyclemean::error &error) {
        if (error.code() != CYCLEMEAN_ERROR_PROOF) throw;
        message = from_one(error.what(), shift), edge = error.edge();
    }
    mxArray *verdict = new_record();
    set(verdict, "message", mxCreateString(message.c_str()));
    set(verdict, "edge", edge < 0 ? mxCreateDoubleMatrix(0, 0, mxREAL) : mxCreateDoubleScalar(double(edge + shift)));
    return verdict;
}

template <class W> mxArray *run(int count, const mxArray *arguments[], mxClassID type) {
    std::string command = text(arguments[0], "the command");
    auto graph = read_graph<W>(arguments[1], type);
    auto options = read_options(arguments[2]);
    std::int64_t shift = 1 - graph.get()->index_base;
    if (command == "solve") return write_result(cyclemean::solve(graph, options), shift);
    if (command == "negative_cycle") return write_result(cyclemean::negative_cycle(graph, options), shift);
    require(count == 4 && (command == "verify" || command == "write_mps"), "the command");
    if (command == "verify") return verify(graph, options, arguments[3]);
    cyclemean::write_mps(graph, text(arguments[3], "the file name"), options);
    return nullptr;
}

} // namespace

void mexFunction(int, mxArray *outputs[], int count, const mxArray *arguments[]) {
    // Plain arrays, because raising an error may leave this function without running destructors.
    char identifier[64], message[640];
    try {
        require(count >= 3 && field(arguments[1], "costs"), "the graph");
        bool is_whole = mxIsInt64(field(arguments[1], "costs"));
        mxArray *output = is_whole ? run<std::int64_t>(count, arguments, mxINT64_CLASS)
                                   : run<double>(count, arguments, mxDOUBLE_CLASS);
        if (output) outputs[0] = output;
        return;
    } catch (const cyclemean::error &error) {
        std::string kind = std::strrchr(cyclemean_status_name(error.code()), '_') + 1;
        for (char &letter : kind) letter = char(std::tolower(letter));
        std::snprintf(identifier, sizeof identifier, "cyclemean:%s", kind.c_str());
        std::snprintf(message, sizeof message, "%s", from_one(error.what()).c_str());
    } catch (const std::bad_alloc &) {
        std::strcpy(identifier, "cyclemean:memory");
        std::strcpy(message, "out of memory");
    }
    mexErrMsgIdAndTxt(identifier, "%s", message);
}
