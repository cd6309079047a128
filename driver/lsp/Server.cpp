// Messages in, messages out. A changed document is checked when an answer needs
// it or when no message is waiting, so a burst of keys costs one check.

#include "driver/lsp/Server.h"

#include "driver/Console.h"
#include "driver/Reader.h"
#include "driver/lsp/Analysis.h"
#include "driver/lsp/Places.h"

#include <fmt/core.h>
#include <nlohmann/json.hpp>
#include <strings.h>
#include <utility>

namespace subsume::driver {
namespace {

enum class ErrorCode : int {
  ParseError = -32700,
  InvalidRequest = -32600,
  MethodNotFound = -32601,
  InvalidParams = -32602,
  InternalError = -32603,
  ServerNotInitialized = -32002,
};

struct RequestError : std::runtime_error {
  RequestError(ErrorCode code, const std::string &message)
      : std::runtime_error(message), code(code) {}
  ErrorCode code;
};

/// The content of the next message. Nothing at the end of the input.
std::optional<std::string> receive(Reader &input) {
  constexpr std::string_view field = "Content-Length:";
  std::optional<size_t> length;
  while (std::optional<std::string> line = input.line()) {
    if (line->empty() && length)
      return input.bytes(*length);
    if (line->empty() || line->find(':') == std::string::npos)
      throw UsageError("`lsp` is for an editor to start, and this input is not "
                       "a message of the protocol");
    if (strncasecmp(line->c_str(), field.data(), field.size()) == 0)
      length = std::strtoull(line->c_str() + field.size(), nullptr, 10);
  }
  return std::nullopt;
}

void send(Json message) {
  message["jsonrpc"] = "2.0";
  std::string content = showJson(message, -1);
  writeOutput(
      fmt::format("Content-Length: {}\r\n\r\n{}", content.size(), content));
}

void sendError(const Json &id, ErrorCode code, std::string_view message) {
  send({{"id", id},
        {"error", {{"code", static_cast<int>(code)}, {"message", message}}}});
}

void notify(std::string_view method, Json params) {
  send({{"method", method}, {"params", std::move(params)}});
}

struct Document {
  std::string text;
  Json version;
  /// Whether the text or an import has changed since the last check.
  bool stale = true;
  /// Null if the checker failed.
  std::unique_ptr<Analysis> analysis;
};

class Server {
public:
  explicit Server(const Options &options) : options(options) {}

  int run() {
    Reader input;
    while (std::optional<std::string> content = receive(input)) {
      Json message = Json::parse(*content, nullptr, false);
      if (message.is_discarded())
        sendError(nullptr, ErrorCode::ParseError, "the message is not JSON");
      else if (message.is_object() && message["method"] == "exit")
        break;
      else
        dispatch(message);
      if (input.pending(0).empty())
        refreshAll();
    }
    return phase == Phase::ShutDown ? 0 : 1;
  }

private:
  enum class Phase : uint8_t { Starting, Running, ShutDown };

  void dispatch(Json &message) {
    if (!message.is_object())
      return sendError(nullptr, ErrorCode::InvalidRequest,
                       "a message is an object");
    bool isRequest = message.contains("id");
    Json id = isRequest ? message["id"] : Json();
    auto fail = [&](ErrorCode code, const char *cause) {
      if (isRequest)
        sendError(id, code, cause);
    };
    try {
      if (!message["method"].is_string())
        fail(ErrorCode::InvalidRequest, "a request has a method");
      else if (isRequest)
        send({{"id", id},
              {"result", request(message.at("method"), message["params"])}});
      else if (phase == Phase::Running)
        notification(message.at("method"), message["params"]);
    } catch (const RequestError &error) {
      fail(error.code, error.what());
    } catch (const Json::exception &error) {
      fail(ErrorCode::InvalidParams, error.what());
    } catch (const InternalError &error) {
      fail(ErrorCode::InternalError, error.what());
    }
  }

  Json request(const std::string &method, const Json &params) {
    if (phase == Phase::Starting && method == "initialize")
      return initialize(params);
    if (phase == Phase::Starting)
      throw RequestError(ErrorCode::ServerNotInitialized,
                         "`initialize` comes first");
    if (phase == Phase::ShutDown || method == "initialize")
      throw RequestError(ErrorCode::InvalidRequest,
                         "it is too late for this request");
    if (method == "shutdown") {
      refreshAll();
      phase = Phase::ShutDown;
      return nullptr;
    }

    auto ask = [&](auto question) {
      const Analysis *analysis =
          analysisOf(params.at("textDocument").at("uri"));
      return analysis ? question(*analysis) : Json();
    };
    if (method == "textDocument/hover")
      return ask([&](const Analysis &of) {
        return of.hover(params.at("position"), readsMarkdown);
      });
    if (method == "textDocument/definition")
      return ask([&](const Analysis &of) {
        return of.definition(params.at("position"));
      });
    if (method == "textDocument/documentSymbol")
      return ask([&](const Analysis &of) { return of.symbols(nestsSymbols); });
    if (method == "textDocument/inlayHint")
      return ask([&](const Analysis &of) {
        return of.inlayHints(params.at("range"));
      });
    throw RequestError(ErrorCode::MethodNotFound,
                       "unknown method " + backquoted(method));
  }

  Json initialize(const Json &params) {
    auto capability = [&](const std::string &path) {
      Json::json_pointer pointer("/capabilities/textDocument/" + path);
      return params.contains(pointer) ? params.at(pointer) : Json();
    };
    nestsSymbols =
        capability("documentSymbol/hierarchicalDocumentSymbolSupport") == true;
    Json formats = capability("hover/contentFormat");
    readsMarkdown =
        std::find(formats.begin(), formats.end(), "markdown") != formats.end();
    phase = Phase::Running;
    constexpr int wholeText = 1;
    return {{"capabilities",
             {{"positionEncoding", "utf-16"},
              {"textDocumentSync",
               {{"openClose", true}, {"change", wholeText}, {"save", true}}},
              {"hoverProvider", true},
              {"definitionProvider", true},
              {"documentSymbolProvider", true},
              {"inlayHintProvider", true}}},
            {"serverInfo", {{"name", "subsume"}}}};
  }

  void notification(const std::string &method, const Json &params) {
    if (!method.starts_with("textDocument/did"))
      return;
    const Json &named = params.at("textDocument");
    std::string uri = named.at("uri");
    if (method == "textDocument/didOpen") {
      documents[uri] = {named.at("text"), named.value("version", Json())};
    } else if (method == "textDocument/didChange" && documents.contains(uri)) {
      for (const Json &change : params.at("contentChanges"))
        documents[uri] = {change.at("text"), named.value("version", Json())};
    } else if (method == "textDocument/didClose") {
      documents.erase(uri);
      notify("textDocument/publishDiagnostics",
             {{"uri", uri}, {"diagnostics", Json::array()}});
    }
    for (auto &[_, document] : documents)
      document.stale |= document.analysis && document.analysis->hasImports();
  }

  const Analysis *analysisOf(const std::string &uri) {
    auto found = documents.find(uri);
    if (found == documents.end())
      return nullptr;
    refresh(uri, found->second);
    return found->second.analysis.get();
  }

  void refreshAll() {
    for (auto &[uri, document] : documents)
      refresh(uri, document);
  }

  void refresh(const std::string &uri, Document &document) {
    if (!std::exchange(document.stale, false))
      return;
    FileImports imports;
    for (const auto &[otherUri, other] : documents)
      imports.unsaved[identityOfPath(pathOfUri(otherUri))] = other.text;
    Json published{{"uri", uri}};
    if (document.version.is_number())
      published["version"] = document.version;
    try {
      document.analysis = std::make_unique<Analysis>(
          uri, document.text, options, std::move(imports));
      published["diagnostics"] = document.analysis->diagnostics();
    } catch (const std::exception &failure) {
      document.analysis = nullptr;
      Json start{{"line", 0}, {"character", 0}};
      published["diagnostics"].push_back(
          {{"range", {{"start", start}, {"end", start}}},
           {"severity", 1},
           {"source", "subsume"},
           {"message",
            fmt::format("the file could not be checked: {}", failure.what())}});
    }
    notify("textDocument/publishDiagnostics", std::move(published));
  }

  const Options &options;
  Phase phase = Phase::Starting;
  bool readsMarkdown = false;
  bool nestsSymbols = false;
  std::map<std::string, Document> documents;
};

} // namespace

int lspCommand(const Options &options) { return Server(options).run(); }

} // namespace subsume::driver
